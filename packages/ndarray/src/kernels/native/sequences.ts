import { jsSequences } from '../js/sequences.js';
import type { SequenceKernels } from '../sequences-contract.js';
import type { Addon } from './addon.js';

type Fill = (state: Int32Array, block: Float64Array, low: number, span: number) => void;

interface SequenceAddon extends Addon {
  fillSteps: SequenceKernels['steps'];
  fillUniform53: Fill;
  fillUniform24: Fill;
  /** Takes a span of up to 2³². */
  fillIntegers: Fill;
}

export function nativeSequences(addon: Addon): SequenceKernels {
  const { fillSteps, fillUniform53, fillUniform24, fillIntegers } = addon as SequenceAddon;
  return {
    steps: fillSteps,
    uniform53: (bits, block, low, span) => fillUniform53(bits.state, block, low, span),
    uniform24: (bits, block, low, span) => fillUniform24(bits.state, block, low, span),
    integers(bits, block, low, span) {
      if (span > 2 ** 32) jsSequences.integers(bits, block, low, span);
      else fillIntegers(bits.state, block, low, span);
    },
  };
}
