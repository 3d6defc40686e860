import {
  type ArgsortOptions,
  type ArrayInput,
  argpartitionPlan,
  argsortPlan,
  type DTypeOf,
  type Kth,
  type NDArray,
  partitionPlan,
  type SortOptions,
  sortPlan,
  type TopkOptions,
  type TopkResult,
  topkPlan,
} from '../../../ndarray/src/internal.js';
import type { Drive } from '../driver.js';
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

export function sortingMethods(drive: Drive): SortingMethods {
  return {
    sort: (a, options) => drive('sort', options, (rest) => sortPlan(a, rest)) as Promise<never>,
    argsort: (a, options) => drive('argsort', options, (rest) => argsortPlan(a, rest)),
    partition: (a, kth, options) =>
      drive('partition', options, (rest) => partitionPlan(a, kth, rest)) as Promise<never>,
    argpartition: (a, kth, options) =>
      drive('argpartition', options, (rest) => argpartitionPlan(a, kth, rest)),
    topk: (a, k, options) => drive('topk', options, (rest) => topkPlan(a, k, rest)) as Promise<never>,
  };
}
