import { castInto } from '../../core/cast.js';
import { checkNoMore, checkOptions, show } from '../../core/checks.js';
import { type DTypeOf, toOperand } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, createArray, NDArray, viewOf } from '../../core/ndarray.js';
import { type Promote, promoteTypes } from '../../core/promote.js';
import { checkAxis, checkShape, sameShape, showShape } from '../../core/shape.js';
import { tracer } from '../../core/tracing.js';
import type { AlongAxisOptions } from '../indexing/take.js';
import { JOIN_BAND } from '../tuning.js';
import { narrow, withRank } from './axes.js';

/** The dtype that a list of arrays promotes to. */
export type JoinedDType<T extends readonly unknown[]> = T extends readonly [infer Only]
  ? DTypeOf<Only>
  : T extends readonly [infer First, ...infer Rest]
    ? Promote<DTypeOf<First>, JoinedDType<Rest>>
    : Promote<DTypeOf<T[number]>, DTypeOf<T[number]>>;

type Arrays = readonly ArrayInput[] | readonly [ArrayInput];

function listOf(fn: string, arrays: Arrays): NDArray[] {
  if (!Array.isArray(arrays) || arrays.length === 0) {
    throw new TypeError(`${fn}: arrays is ${show(arrays)}; pass a list of one or more, such as [a, b]`);
  }
  return Array.from(arrays, (a, i) =>
    a instanceof NDArray && !tracer ? a : toOperand(fn, `arrays[${i}]`, a),
  );
}

/** The arrays of a function that takes nothing else, each with at least `ndim` axes. */
function onlyList(fn: string, arrays: Arrays, surplus: unknown[], ndim: number): NDArray[] {
  checkNoMore(fn, surplus, 'pass only a list of the arrays, such as [a, b]');
  return listOf(fn, arrays).map((a) => withRank(a, ndim));
}

function mismatch(fn: string, arrays: NDArray[], i: number, remedy: string): Error {
  return new RangeError(
    `${fn}: array ${i} has shape ${showShape(arrays[i].shape)} but array 0 has ${showShape(arrays[0].shape)}; ${remedy}`,
  );
}

function join(fn: string, arrays: NDArray[], along: number): NDArray {
  const [first] = arrays;
  const axis = checkAxis(fn, along, first.ndim);
  const wrong = arrays.findIndex(
    ({ shape }) => shape.length !== first.ndim || shape.some((n, i) => i !== axis && n !== first.shape[i]),
  );
  if (wrong >= 0) throw mismatch(fn, arrays, wrong, `they may differ only along axis ${axis}`);
  const dtype = arrays.reduce<DType>((common, a) => promoteTypes(common, a.dtype), first.dtype);
  const length = arrays.reduce((sum, a) => sum + a.shape[axis], 0);
  const result = createArray(dtype, first.shape.with(axis, length), fn);
  const { data, strides, size } = result;
  const rows = result.shape[0];
  const band =
    axis === 0 || size === 0 ? rows : Math.ceil((JOIN_BAND * rows * Math.ceil(arrays.length / 8)) / size);
  for (let row = 0; row < rows; row += band) {
    let offset = row * strides[0];
    for (const a of arrays) {
      const piece = band < rows ? narrow(a, 0, row, Math.min(band, rows - row)) : a;
      castInto(piece.shape, { dtype, data, strides, offset }, piece);
      offset += a.shape[axis] * strides[axis];
    }
  }
  return result;
}

/**
 * The arrays joined along an axis (the first by default), or flattened and joined if `axis` is null.
 * Their dtypes promote. Throws if their shapes differ along any other axis.
 *
 * @example
 * nd.concatenate([[[1], [2]], [[3], [4]]], { axis: 1 }); // [[1, 3], [2, 4]]
 */
export function concatenate<T extends Arrays>(
  arrays: T,
  options?: { axis?: number | null },
): NDArray<JoinedDType<T>>;
export function concatenate(arrays: Arrays, options?: { axis?: number | null }): NDArray {
  checkOptions('concatenate', options, ['axis']);
  const all = listOf('concatenate', arrays);
  return join(
    'concatenate',
    options?.axis === null ? all.map((a) => a.reshape(-1)) : all,
    options?.axis ?? 0,
  );
}

/**
 * The arrays joined along a new axis (the first by default). Throws unless their shapes are equal.
 *
 * @example
 * nd.stack([[1, 2], [3, 4]], { axis: 1 }); // [[1, 3], [2, 4]]
 */
export function stack<T extends Arrays>(arrays: T, options?: AlongAxisOptions): NDArray<JoinedDType<T>>;
export function stack(arrays: Arrays, options?: AlongAxisOptions): NDArray {
  checkOptions('stack', options, ['axis']);
  const all = listOf('stack', arrays);
  const wrong = all.findIndex((a) => !sameShape(a.shape, all[0].shape));
  if (wrong >= 0) throw mismatch('stack', all, wrong, 'make them equal, or use concatenate');
  const axis = checkAxis('stack', options?.axis ?? 0, all[0].ndim + 1);
  const shape = checkShape('stack', all[0].shape.toSpliced(axis, 0, 1), 'the result');
  return join(
    'stack',
    all.map((a) => viewOf(a, shape, a.strides.toSpliced(axis, 0, 0))),
    axis,
  );
}

/**
 * The arrays joined top to bottom, with each 1-d array as a row. Throws if the rows differ in shape.
 *
 * @example
 * nd.vstack([[1, 2], [3, 4]]); // [[1, 2], [3, 4]]
 */
export function vstack<T extends Arrays>(arrays: T): NDArray<JoinedDType<T>>;
export function vstack(arrays: Arrays, ...surplus: unknown[]): NDArray {
  return join('vstack', onlyList('vstack', arrays, surplus, 2), 0);
}

/**
 * The arrays joined along axis 1, or end to end if they are 1-d. Throws if their other lengths differ.
 *
 * @example
 * nd.hstack([[1, 2], [3]]); // [1, 2, 3]
 */
export function hstack<T extends Arrays>(arrays: T): NDArray<JoinedDType<T>>;
export function hstack(arrays: Arrays, ...surplus: unknown[]): NDArray {
  const all = onlyList('hstack', arrays, surplus, 1);
  return join('hstack', all, all[0].ndim === 1 ? 0 : 1);
}

/**
 * The arrays joined left to right, with each 1-d array as a column. Throws if the columns differ in shape.
 *
 * @example
 * nd.columnStack([[1, 2], [3, 4]]); // [[1, 3], [2, 4]]
 */
export function columnStack<T extends Arrays>(arrays: T): NDArray<JoinedDType<T>>;
export function columnStack(arrays: Arrays, ...surplus: unknown[]): NDArray {
  const all = onlyList('columnStack', arrays, surplus, 1).map((a) => (a.ndim < 2 ? withRank(a, 2).T : a));
  return join('columnStack', all, 1);
}
