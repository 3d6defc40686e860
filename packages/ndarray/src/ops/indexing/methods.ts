import { type ArrayInput, assignInto, type NDArray } from '../../core/ndarray.js';
import type { SliceSpec } from '../../core/slice.js';
import { installMethods } from '../install.js';
import { hasArrays, type IndexSpec, selectAt } from './advanced.js';
import { nonzero } from './nonzero.js';
import { gather, scatter } from './selection.js';
import { type TakeOptions, take } from './take.js';

declare module '../../core/ndarray.js' {
  interface NDArray<D> {
    /**
     * NumPy's `a[...]` with boolean masks and arrays of indices, which give a copy. Without them it is `slice`.
     * Throws on a mask of the wrong shape, and on an index that is fractional or out of range.
     *
     * @example
     * points.at(nd.equal(labels, 2)); // the rows of one cluster
     * a.at(':', [2, 0]); // two columns
     */
    at(...index: IndexSpec[]): NDArray<D>;
    /**
     * Writes the last argument, broadcast, to the elements that `at` reads with the others. Where an index
     * repeats, the last value stays. Returns this array; if it throws, nothing was written.
     *
     * @example
     * a.setAt(nd.isnan(a), 0);
     */
    setAt(...indexThenValues: [...index: IndexSpec[], values: ArrayInput]): this;
    /** The entries at `indices` along an axis, or with no axis, of the flattened array. */
    take(indices: ArrayInput, options?: TakeOptions): NDArray<D>;
    /** The indices of the elements that are not zero, as one array for each axis. */
    nonzero(): NDArray<'int32'>[];
  }
}

function at(a: NDArray, ...index: IndexSpec[]): NDArray {
  return hasArrays(index) ? gather('at', selectAt('at', a, index)) : a.slice(...(index as SliceSpec[]));
}

function setAt(a: NDArray, ...index: IndexSpec[]): NDArray {
  if (index.length < 2)
    throw new TypeError('setAt: got no index, or no values; pass the index, then the values');
  const values = index.pop() as ArrayInput;
  if (hasArrays(index)) scatter('setAt', a, selectAt('setAt', a, index), values);
  else assignInto('setAt', a.slice(...(index as SliceSpec[])), values);
  return a;
}

installMethods({ at, setAt, take, nonzero });
