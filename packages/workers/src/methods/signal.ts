import type {
  ArrayInput,
  ConvolveOptions,
  InterpOptions,
  InterpResult,
  ProductResult,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

/** `convolve` or `correlate`, on the pool. */
export type ConvolveJob = <A extends ArrayInput, V extends ArrayInput>(
  a: A,
  v: V,
  options?: ConvolveOptions & JobOptions,
) => Promise<ProductResult<A, V, undefined>>;

/** Filtering and resampling, with the elements of the result shared out among the workers. */
export interface SignalMethods {
  /** `nd.convolve`, with the same bits. */
  convolve: ConvolveJob;
  /** `nd.correlate`, with the same bits. */
  correlate: ConvolveJob;
  /** `nd.interp`, with the same bits. */
  interp<X extends ArrayInput>(
    x: X,
    xp: ArrayInput,
    fp: ArrayInput,
    options?: InterpOptions & JobOptions,
  ): Promise<InterpResult<X>>;
}
