// What callers may pass as points.
import type { ArrayInput } from '../core/ndarray.js';
import { isRowSource, type RowSource } from '../core/row-source.js';
import { type CsrMatrix, isCsr } from '../sparse/matrix.js';
import type { CsrParts } from '../sparse/parts.js';
import { checkMatrixShape, toMatrix } from './matrix.js';
import type { DenseSource } from './segments.js';
import type { Matrix } from './sparse-row.js';
/** A dense or sparse matrix with one point in each row. */
export type PointsInput = ArrayInput | CsrMatrix;

export type Points = DenseSource | CsrParts;

/** The keys under which a result of `knnIndex` and a `VectorIndex` give what they hold. */
export const PREPARED = Symbol('knnIndex');
export const CONTENTS = Symbol('VectorIndex');

/** Catches objects that look like points, but hold none. */
function refuseLookalike(fn: string, name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (CONTENTS in value)
    throw new TypeError(`${fn}: ${name} is a VectorIndex; use its search method, or pool.search`);
  if (PREPARED in value)
    throw new TypeError(
      `${fn}: ${name} is a knnIndex, which serves only as knn's data; pass its points instead`,
    );
  if ('metric' in value && 'shape' in value)
    throw new TypeError(
      `${fn}: ${name} is a copy of a knnIndex, which holds no data; call knnIndex on this thread`,
    );
  if ('indptr' in value && !isCsr(value))
    throw new TypeError(`${fn}: ${name} is not a CsrMatrix, though it has an indptr; pass it through csr()`);
}

/** Points that are in memory. */
export function toLoadedPoints(fn: string, name: string, value: PointsInput, loneRow = false): Matrix {
  refuseLookalike(fn, name, value);
  if (!isCsr(value)) return toMatrix(fn, name, value, loneRow);
  checkMatrixShape(fn, name, value.shape);
  return value;
}

/** With `loneRow`, a 1-d array counts as one point. */
export function toPoints(fn: string, name: string, value: PointsInput | RowSource, loneRow = false): Points {
  if (!isRowSource(value)) return toLoadedPoints(fn, name, value, loneRow);
  checkMatrixShape(fn, name, value.shape);
  return value;
}
