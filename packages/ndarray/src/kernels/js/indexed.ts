import { indexedLoops } from '../../generated/indexed.js';
import type { IndexedKernel } from '../indexed-contract.js';

export const jsIndexed: IndexedKernel = (direction, dtype, block, step) => {
  const wide = block.data.some(({ length }) => length > 0x7fff_ffff);
  indexedLoops[direction][wide ? 'wide' : dtype](block, step);
};
