import type {
  ArrayInput,
  Linalg,
  NDArray,
  OutOptions,
  ProductResult,
} from '../../../ndarray/src/internal.js';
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
  /**
   * The functions of `nd.linalg`, with the same bits.
   *
   * @example
   * const { u, s, vh } = await pool.linalg.svd(a, { fullMatrices: false });
   */
  readonly linalg: Linalg<JobOptions>;
  /** `nd.matmul`, with the same bits. */
  matmul: ProductJob;
  /** `nd.dot`, with the same bits. */
  dot: ProductJob;
  /** `nd.outer`, with the same bits. */
  outer: ProductJob;
}
