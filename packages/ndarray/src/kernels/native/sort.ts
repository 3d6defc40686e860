import type { TypedArray } from '../../core/dtype.js';
import { argumentsOf } from '../slab.js';
import type { SortKernels } from '../sort-contract.js';
import type { Addon } from './addon.js';

type Exported = (...slabsThenRest: (TypedArray | number)[]) => number;

export function nativeSort(addon: Addon): SortKernels {
  const { sort, argsort } = addon as Addon & Record<keyof SortKernels, Exported>;
  return {
    sort: (from, to, first, end) => sort(...argumentsOf(from), ...argumentsOf(to), first, end) !== 0,
    argsort: (from, to, count, descending) =>
      argsort(...argumentsOf(from), ...argumentsOf(to), count, +descending),
  };
}
