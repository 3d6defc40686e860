import type { SequenceKernels } from '../sequences-contract.js';

export const jsSequences: SequenceKernels = {
  steps(block, start, first, step) {
    for (let i = 0; i < block.length; i++) block[i] = first + (start + i) * step;
  },
  uniform53(bits, block, low, span) {
    for (let i = 0; i < block.length; i++) block[i] = low + span * bits.float64();
  },
  uniform24(bits, block, low, span) {
    for (let i = 0; i < block.length; i++) block[i] = low + span * ((bits.uint32() >>> 8) / 0x100_0000);
  },
  integers(bits, block, low, span) {
    for (let i = 0; i < block.length; i++) block[i] = low + bits.below(span);
  },
};
