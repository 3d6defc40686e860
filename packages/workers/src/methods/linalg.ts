import {
  type ArrayInput,
  dotPlan,
  matmulPlan,
  type NDArray,
  type OutOptions,
  outerPlan,
  type ProductResult,
} from '../../../ndarray/src/internal.js';
import type { Drive } from '../driver.js';
import type { JobOptions } from '../job.js';

/** A product of two arrays, on the pool. */
export type ProductJob = <
  A extends ArrayInput,
  B extends ArrayInput,
  Out extends NDArray | undefined = undefined,
>(
  a: A,
  b: B,
  options?: OutOptions<Out> & JobOptions,
) => Promise<ProductResult<A, B, NoInfer<Out>>>;

export interface LinalgMethods {
  /** `nd.matmul`, with the same bits. */
  matmul: ProductJob;
  /** `nd.dot`, with the same bits. */
  dot: ProductJob;
  /** `nd.outer`, with the same bits. */
  outer: ProductJob;
}

export function linalgMethods(drive: Drive): LinalgMethods {
  const job =
    (fn: string, plan: typeof matmulPlan): ProductJob =>
    (a, b, options) =>
      drive(fn, options, (rest) => plan(a, b, rest)) as never;
  return { matmul: job('matmul', matmulPlan), dot: job('dot', dotPlan), outer: job('outer', outerPlan) };
}
