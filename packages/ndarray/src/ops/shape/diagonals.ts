import { checkInteger, checkNoMore, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray, viewOf } from '../../core/ndarray.js';
import { checkAxes, showShape } from '../../core/shape.js';
import { type DTypeOptions, dtypeOption } from '../creation/filled.js';

/** Options of `diag`. */
export interface DiagOptions {
  /** Which diagonal: 0 (the default) is the main one, and positive ones lie above it. */
  k?: number;
}

/** Options of `eye`. */
export interface EyeOptions<D extends DType = DType> extends DiagOptions, DTypeOptions<D> {}

/** Options of `diagonal`. */
export interface DiagonalOptions {
  /** Which diagonal: 0 (the default) is the main one, and positive ones lie above it. */
  offset?: number;
  /** The axis of the matrices' rows. 0 by default. */
  axis1?: number;
  /** The axis of the matrices' columns. 1 by default. */
  axis2?: number;
}

function diagonalOf(a: NDArray, k: number, rows = 0, columns = 1): NDArray {
  const { shape, strides } = a;
  const [row, column] = [Math.max(-k, 0), Math.max(k, 0)];
  const length = Math.max(Math.min(shape[rows] - row, shape[columns] - column), 0);
  const kept = (_: number, axis: number): boolean => axis !== rows && axis !== columns;
  return viewOf(
    a,
    [...shape.filter(kept), length],
    [...strides.filter(kept), strides[rows] + strides[columns]],
    a.offset + (length && row * strides[rows] + column * strides[columns]),
  );
}

/** The view that a caller's options choose. */
export function chosenDiagonal(fn: string, a: NDArray, options: DiagonalOptions | undefined): NDArray {
  const { offset = 0, axis1 = 0, axis2 = 1 } = options ?? {};
  if (a.ndim < 2)
    throw new RangeError(
      `${fn}: the array has shape ${showShape(a.shape)}; pass a matrix, or a stack of them`,
    );
  const [rows, columns] = checkAxes(fn, [axis1, axis2], a.ndim, 'axis1 or axis2');
  return diagonalOf(a, checkInteger(fn, 'offset', offset), rows, columns);
}

/**
 * A matrix of zeros with ones on a diagonal; square unless `columns` is given. Throws on a negative length.
 *
 * @example
 * nd.eye(2, 3, { k: 1 }); // [[0, 1, 0], [0, 0, 1]]
 */
export function eye<D extends DType = 'float64'>(
  rows: number,
  ...rest: [options?: EyeOptions<D>] | [columns: number, options?: EyeOptions<D>]
): NDArray<NoInfer<D>>;
export function eye(rows: number, second?: number | EyeOptions, third?: EyeOptions): NDArray {
  if (typeof second === 'object') checkNoMore('eye', [third], 'pass one object of options');
  const [columns = rows, options] = typeof second === 'object' ? [rows, second] : [second, third];
  const dtype = dtypeOption('eye', options, 'float64', ['k']);
  const result = createArray(
    dtype,
    [checkInteger('eye', 'rows', rows, 0), checkInteger('eye', 'columns', columns, 0)],
    'eye',
  );
  diagonalOf(result, checkInteger('eye', 'k', options?.k ?? 0)).fill(1);
  return result;
}

/**
 * A view of a matrix's diagonal, or a new matrix with a vector on its diagonal. Throws on other ranks.
 *
 * @example
 * nd.diag([1, 2]); // [[1, 0], [0, 2]]
 */
export function diag<T extends ArrayInput>(a: T, options?: DiagOptions): NDArray<DTypeOf<T>>;
export function diag(a: ArrayInput, options?: DiagOptions): NDArray {
  checkOptions('diag', options, ['k']);
  const from = toNDArray('diag', a);
  const k = checkInteger('diag', 'k', options?.k ?? 0);
  if (from.ndim === 2) return diagonalOf(from, k);
  if (from.ndim !== 1)
    throw new RangeError(`diag: the array has shape ${showShape(from.shape)}; pass a vector or a matrix`);
  const side = from.size + Math.abs(k);
  const result = createArray(from.dtype, [side, side], 'diag');
  diagonalOf(result, k).assign(from);
  return result;
}

/**
 * A view of the diagonal of each matrix in an array, along a new last axis. It can be written to.
 * Throws unless the two axes exist and differ.
 *
 * @example
 * nd.diagonal(distances).fill(Infinity);
 */
export function diagonal<T extends ArrayInput>(a: T, options?: DiagonalOptions): NDArray<DTypeOf<T>>;
export function diagonal(a: ArrayInput, options?: DiagonalOptions): NDArray {
  checkOptions('diagonal', options, ['offset', 'axis1', 'axis2']);
  return chosenDiagonal('diagonal', toNDArray('diagonal', a), options);
}
