// A search for one query. It takes as long to read the codes for one as for dozens, so a pool gathers several.

import { castInto } from '../core/cast.js';
import { createArray, isNDArray, type NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import type { Heaps } from '../kernels/heap-contract.js';
import { rowRange } from '../rows/matrix.js';
import type { Points } from '../rows/points.js';
import { checkMatrix, type Origin } from '../rows/range.js';

export interface Single<Call, Result> {
  /** Calls may share a pass if they agree in both of these. */
  readonly target: object;
  readonly kind: string;
  readonly call: Call;
  /** Searches for all these calls, which are in the order they were made. Each has a list in the heaps. */
  pass(calls: readonly Call[]): Plan<Heaps>;
  /** This call's result, from list number `place`. */
  result(heaps: Heaps, place: number): Plan<Result>;
}

/** Whether `queries` is one dense row. If so it is checked now, so that its faults stay its own. */
export function isSingle(queries: Points, { fn, metric }: Pick<Origin, 'fn' | 'metric'>): queries is NDArray {
  if (!isNDArray(queries) || queries.shape[0] !== 1) return false;
  checkMatrix(queries, { fn, name: 'queries', metric, firstRow: 0 }, 0, 1);
  return true;
}

/** An exact pass finds the largest k of its calls for all of them, so only those within a factor of four share one. */
export function kindOfK(k: number): string {
  return `up to 4 ** ${Math.ceil(Math.log2(Math.max(k, 16)) / 2)}`;
}

/** The single rows, one below another. */
export function stackRows(rows: readonly NDArray[]): NDArray {
  const [first] = rows;
  if (rows.length === 1) return first;
  const dtype = rows.every((row) => row.dtype === first.dtype) ? first.dtype : 'float64';
  const stack = createArray(dtype, [rows.length, first.shape[1]]);
  for (const [i, row] of rows.entries()) castInto(row.shape, rowRange(stack, i, 1), row);
  return stack;
}
