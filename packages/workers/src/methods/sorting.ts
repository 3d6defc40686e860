import type {
  ArgsortOptions,
  ArrayInput,
  DTypeOf,
  Kth,
  NDArray,
  SortOptions,
  TopkOptions,
  TopkResult,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

type Options = ArgsortOptions & JobOptions;

/** Sorting, with the lanes shared out among the workers. */
export interface SortingMethods {
  /** `nd.sort` on the pool. */
  sort<T extends ArrayInput>(a: T, options?: SortOptions & JobOptions): Promise<NDArray<DTypeOf<T>>>;
  /** `nd.argsort` on the pool. */
  argsort(a: ArrayInput, options?: Options): Promise<NDArray<'int32'>>;
  /** `nd.partition` on the pool. */
  partition<T extends ArrayInput>(a: T, kth: Kth, options?: Options): Promise<NDArray<DTypeOf<T>>>;
  /** `nd.argpartition` on the pool. */
  argpartition(a: ArrayInput, kth: Kth, options?: Options): Promise<NDArray<'int32'>>;
  /** `nd.topk` on the pool. */
  topk<T extends ArrayInput>(
    a: T,
    k: number,
    options?: TopkOptions & JobOptions,
  ): Promise<TopkResult<DTypeOf<T>>>;
}
