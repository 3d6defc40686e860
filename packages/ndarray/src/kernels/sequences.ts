import { MIN_KERNEL_SIZE } from '../core/tuning.js';
import { kernelFamily } from './backend.js';
import { jsSequences } from './js/sequences.js';
import { nativeSequences } from './native/sequences.js';
import type { SequenceKernels } from './sequences-contract.js';

const fastest = kernelFamily<SequenceKernels>({ js: () => jsSequences, native: nativeSequences });

/** The loops for `block`. A short one needs no back end. */
export function sequenceKernels(block: Float64Array): SequenceKernels {
  return block.length < MIN_KERNEL_SIZE ? jsSequences : fastest();
}
