import type {
  ArrayInput,
  AverageOptions,
  AverageResult,
  CorrcoefOptions,
  CovOptions,
  CumulativeOptions,
  DType,
  DTypeOf,
  NDArray,
  Only,
  SumDType,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

/** A function of one or two arrays of variables, on the pool. */
export type CovarianceJob<O> = <D extends 'float32' | 'float64' = 'float64'>(
  m: ArrayInput,
  ...rest:
    | [options?: O & JobOptions & { dtype?: D }]
    | [y: ArrayInput | undefined, options?: O & JobOptions & { dtype?: D }]
) => Promise<NDArray<NoInfer<D>>>;

/** A running total of the standard, on the pool. */
export type CumulativeJob = <T extends ArrayInput, D extends DType = SumDType<DTypeOf<T>>>(
  a: T,
  options?: CumulativeOptions<D> & JobOptions,
) => Promise<NDArray<NoInfer<D>>>;

/** Weighted means, covariances and the standard's running totals. */
export interface StatisticsMethods {
  /** `nd.average`, with the same bits. */
  average<T extends ArrayInput, O extends (AverageOptions & JobOptions) | undefined = JobOptions>(
    a: T,
    options?: Only<O, AverageOptions & JobOptions>,
  ): Promise<AverageResult<DTypeOf<T>, O>>;
  /** `nd.cov`, with the same bits. */
  cov: CovarianceJob<CovOptions>;
  /** `nd.corrcoef`, with the same bits. */
  corrcoef: CovarianceJob<CorrcoefOptions>;
  /** `nd.cumulativeSum`, with the same bits. */
  cumulativeSum: CumulativeJob;
  /** `nd.cumulativeProd`, with the same bits. */
  cumulativeProd: CumulativeJob;
}
