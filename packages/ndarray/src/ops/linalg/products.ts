import { checkNoMore } from '../../core/checks.js';
import { type DTypeOf, toOperand } from '../../core/convert.js';
import type { Scalar } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { runInline } from '../../core/plan.js';
import type { Promote } from '../../core/promote.js';
import type { OutOptions } from '../elementwise/types.js';
import { dotPlan, matmulPlan, outerPlan } from './plan.js';

/** `out` if there is one, else a new array of the dtype that `A` and `B` promote to. */
export type ProductResult<A, B, Out> = Out extends NDArray ? Out : NDArray<Promote<DTypeOf<A>, DTypeOf<B>>>;

/** A product of two arrays. */
export type ProductFunction = <
  A extends ArrayInput,
  B extends ArrayInput,
  Out extends NDArray | undefined = undefined,
>(
  a: A,
  b: B,
  options?: OutOptions<Out>,
) => ProductResult<A, B, NoInfer<Out>>;

/**
 * The matrix product, NumPy's `a @ b`. Axes before the last two are stacks of matrices, and broadcast.
 * Two vectors give a 0-d array. Throws on a 0-d operand, or unless `a` has as many columns as `b` has rows.
 *
 * @example
 * nd.matmul([[1, 2], [3, 4]], [10, 1]); // [12, 34]
 */
export const matmul: ProductFunction = (a, b, options) => runInline(matmulPlan(a, b, options)) as never;

/**
 * Sums of products over the last axis of `a` and the last but one (or only) axis of `b`. For vectors and
 * matrices it is `matmul`, and for a 0-d operand `multiply`. Throws if the two axes differ in length.
 *
 * @example
 * nd.dot([1, 2], [3, 4]).get(); // 11
 */
export const dot: ProductFunction = (a, b, options) => runInline(dotPlan(a, b, options)) as never;

/**
 * The matrix of every element of `a` times every element of `b`, both read in row-major order.
 *
 * @example
 * nd.outer([1, 2], [3, 4]); // [[3, 4], [6, 8]]
 */
export const outer: ProductFunction = (a, b, options) => runInline(outerPlan(a, b, options)) as never;

/**
 * The dot product of two arrays read in row-major order, as a scalar. Throws if their sizes differ.
 *
 * @example
 * nd.vdot([1, 2], [3, 4]); // 11
 */
export function vdot<A extends ArrayInput, B extends ArrayInput>(
  a: A,
  b: B,
): Scalar<Promote<DTypeOf<A>, DTypeOf<B>>>;
export function vdot(a: ArrayInput, b: ArrayInput, ...surplus: unknown[]): Scalar {
  checkNoMore('vdot', surplus);
  const [x, y] = [toOperand('vdot', 'a', a), toOperand('vdot', 'b', b)];
  if (x.size !== y.size) {
    throw new RangeError(`vdot: a has ${x.size} elements but b has ${y.size}; give arrays of one size`);
  }
  return dot(x.reshape([x.size]), y.reshape([y.size])).get();
}
