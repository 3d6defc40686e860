import { checkInteger, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray, viewOf } from '../../core/ndarray.js';
import { runWork } from '../elementwise/define.js';
import { toValue } from '../elementwise/operands.js';
import { prepare } from '../elementwise/prepare.js';
import type { DiagOptions } from './diagonals.js';

function triangle(fn: 'tril' | 'triu', a: ArrayInput, options: DiagOptions | undefined): NDArray {
  checkOptions(fn, options, ['k']);
  const k = checkInteger(fn, 'k', options?.k ?? 0);
  const from = toNDArray(fn, a);
  if (from.ndim === 0)
    throw new RangeError(`${fn}: the array has no axes; pass a matrix, or a stack of them`);
  const columns = from.shape[from.ndim - 1];
  const rows = from.shape.at(-2) ?? columns;
  // One flag for each diagonal serves as the mask: diagonal `d` is at `rows + d`.
  const flags = createArray('bool', [from.size && rows + columns], fn);
  if (fn === 'tril') flags.data.fill(1, 0, Math.max(rows + k + 1, 0));
  else flags.data.fill(1, Math.max(rows + k, 0));
  const mask = viewOf(flags, [rows, columns], [-1, 1], from.size && rows);
  return runWork(prepare(fn, 'where', [toValue(fn, 'a', mask), from, false])) as NDArray;
}

/**
 * A copy of each matrix with zeros above diagonal `k`. A vector stands for every row of a square matrix.
 *
 * @example
 * nd.tril([[1, 2], [3, 4]]); // [[1, 0], [3, 4]]
 */
export function tril<T extends ArrayInput>(a: T, options?: DiagOptions): NDArray<DTypeOf<T>> {
  return triangle('tril', a, options) as never;
}

/**
 * A copy of each matrix with zeros below diagonal `k`. A vector stands for every row of a square matrix.
 *
 * @example
 * nd.triu([[1, 2], [3, 4]], { k: 1 }); // [[0, 2], [0, 0]]
 */
export function triu<T extends ArrayInput>(a: T, options?: DiagOptions): NDArray<DTypeOf<T>> {
  return triangle('triu', a, options) as never;
}
