import type { TypedArray } from '../../core/dtype.js';
import type { Slab } from '../slab.js';
import type { SortKernels } from '../sort-contract.js';
import type { Addon } from './addon.js';

type Exported = (...slabsThenRest: (TypedArray | number)[]) => number;

function spread({ data, offset, lanes, laneStride, length, stride }: Slab): (TypedArray | number)[] {
  return [data, offset, lanes, laneStride, length, stride];
}

export function nativeSort(addon: Addon): SortKernels {
  const { sort, argsort } = addon as Addon & Record<keyof SortKernels, Exported>;
  return {
    sort: (from, to, first, end) => sort(...spread(from), ...spread(to), first, end) !== 0,
    argsort: (from, to, count, descending) => argsort(...spread(from), ...spread(to), count, +descending),
  };
}
