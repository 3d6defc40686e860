// Arrays of any shape as sets of their elements.
import { checkFlag, checkNoMore, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toOperand } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { type Promote, promoteTypes } from '../../core/promote.js';
import { edgeLoops } from '../../generated/lanes.js';
import { flatnonzero } from '../indexing/nonzero.js';
import { take } from '../indexing/take.js';
import type { Only, OptionOf } from '../reductions/types.js';
import { concatenate } from '../shape/join.js';
import { checkIndexable } from './arrange.js';
import { argsort, sort } from './order.js';
import { isin } from './search.js';
import { type Distinct, uniqueOf } from './unique.js';

type Indices = NDArray<'int32'>;
type Joined<A, B> = NDArray<Promote<DTypeOf<A>, DTypeOf<B>>>;

/** Options of `setdiff1d` and `setxor1d`. */
export interface SetOptions {
  /** Promises that neither array repeats a value, which saves sorting each by itself. */
  assumeUnique?: boolean;
}

/** Options of `intersect1d`. */
export interface IntersectOptions extends SetOptions {
  /** Gives `{ values, indicesA, indicesB }`, with where each value first occurs in each flattened array. */
  returnIndices?: boolean;
}

type WithIndices<Values, Flag> = Flag extends true
  ? { values: Values; indicesA: Indices; indicesB: Indices }
  : Values;

/** What `intersect1d` gives for dtype `D` and options `O`. */
export type IntersectResult<D extends DType, O> = WithIndices<NDArray<D>, OptionOf<O, 'returnIndices'>>;

function vectorsOf(fn: string, a: ArrayInput, b: ArrayInput): NDArray[] {
  const [x, y] = [toOperand(fn, 'a', a), toOperand(fn, 'b', b)];
  checkIndexable(fn, x.size + y.size);
  return [x.reshape(x.size), y.reshape(y.size)];
}

/** The distinct elements of each array. They are converted first, since that may make two of them equal. */
function setsOf(
  fn: string,
  a: ArrayInput,
  b: ArrayInput,
  options?: SetOptions,
  returnIndex = false,
): Distinct[] {
  const assumeUnique = checkFlag(fn, 'assumeUnique', options?.assumeUnique);
  const vectors = vectorsOf(fn, a, b);
  const dtype = promoteTypes(vectors[0].dtype, vectors[1].dtype);
  return vectors.map((values) =>
    assumeUnique
      ? { values }
      : uniqueOf(fn, values.dtype === dtype ? values : values.astype(dtype), { returnIndex }),
  );
}

/** The places in a new sorted vector where a pair of equal elements starts, or else those that are in no pair. */
function placesOf(sorted: NDArray, which: 'paired' | 'single'): Indices {
  const marks = createArray('bool', sorted.shape);
  const { data, size } = marks;
  edgeLoops[sorted.dtype](sorted.data as never, data.fill(1, 0, 1), false);
  if (which === 'single') for (let i = 1; i < size; i++) data[i - 1] &= data[i];
  else {
    for (let i = 1; i < size; i++) data[i - 1] = data[i] ^ 1;
    data.fill(0, -1);
  }
  return flatnonzero(marks);
}

/**
 * The values that are in either array, in sorted order. All NaNs count as one.
 *
 * @example
 * nd.union1d([3, 1], [2, 3]); // [1, 2, 3]
 */
export function union1d<A extends ArrayInput, B extends ArrayInput>(a: A, b: B): Joined<A, B>;
export function union1d(a: ArrayInput, b: ArrayInput, ...surplus: unknown[]): NDArray {
  checkNoMore('union1d', surplus);
  return uniqueOf('union1d', concatenate(vectorsOf('union1d', a, b)), undefined).values;
}

/**
 * The values that are in both arrays, in sorted order. NaN is never among them.
 *
 * @example
 * nd.intersect1d([3, 1, 2], [2, 3, 4]); // [2, 3]
 */
export function intersect1d<
  A extends ArrayInput,
  B extends ArrayInput,
  O extends IntersectOptions | undefined = undefined,
>(a: A, b: B, options?: Only<O, IntersectOptions>): IntersectResult<Promote<DTypeOf<A>, DTypeOf<B>>, O>;
export function intersect1d(a: ArrayInput, b: ArrayInput, options?: IntersectOptions): unknown {
  const fn = 'intersect1d';
  checkOptions(fn, options, ['assumeUnique', 'returnIndices']);
  const returnIndices = checkFlag(fn, 'returnIndices', options?.returnIndices);
  const [first, second] = setsOf(fn, a, b, options, returnIndices);
  const both = concatenate([first.values, second.values]);
  const order = returnIndices ? argsort(both) : undefined;
  const sorted = order ? take(both, order) : sort(both, { out: both });
  const places = placesOf(sorted, 'paired');
  const values = take(sorted, places);
  if (!order) return values;
  // The sort is stable, so each pair has the element of `a` first.
  const [inA, inB] = [take(order, places), take(order.slice('1:'), places)];
  for (let i = 0; i < inB.size; i++) inB.data[i] -= first.values.size;
  return {
    values,
    indicesA: first.indices ? take(first.indices, inA) : inA,
    indicesB: second.indices ? take(second.indices, inB) : inB,
  };
}

/**
 * The values of `a` that are not in `b`, in sorted order; with `assumeUnique`, in the order of `a`.
 *
 * @example
 * nd.setdiff1d([3, 1, 2], [2]); // [1, 3]
 */
export function setdiff1d<A extends ArrayInput>(
  a: A,
  b: ArrayInput,
  options?: SetOptions,
): NDArray<DTypeOf<A>>;
export function setdiff1d(a: ArrayInput, b: ArrayInput, options?: SetOptions): NDArray {
  const fn = 'setdiff1d';
  checkOptions(fn, options, ['assumeUnique']);
  const [x, y] = vectorsOf(fn, a, b);
  const values = checkFlag(fn, 'assumeUnique', options?.assumeUnique) ? x : uniqueOf(fn, x, undefined).values;
  return take(values, flatnonzero(isin(values, y, { invert: true })));
}

/**
 * The values that are in just one of the arrays, in sorted order. A NaN in one never matches a NaN in the other.
 *
 * @example
 * nd.setxor1d([3, 1, 2], [2, 4]); // [1, 3, 4]
 */
export function setxor1d<A extends ArrayInput, B extends ArrayInput>(
  a: A,
  b: B,
  options?: SetOptions,
): Joined<A, B>;
export function setxor1d(a: ArrayInput, b: ArrayInput, options?: SetOptions): NDArray {
  checkOptions('setxor1d', options, ['assumeUnique']);
  const both = concatenate(setsOf('setxor1d', a, b, options).map(({ values }) => values));
  const sorted = sort(both, { out: both });
  return take(sorted, placesOf(sorted, 'single'));
}
