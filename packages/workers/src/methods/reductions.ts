import type {
  ArrayInput,
  DiffOptions,
  DiffResult,
  DTypeOf,
  QuantileName,
  QuantileOptions,
  QuantileResult,
  ReductionName,
  ReductionOptions,
  ReductionResult,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

/** `sum`, `norm`, `argmin` and the other reductions, with the same arguments and bits as inline. */
export type ReductionMethods = {
  [Name in ReductionName]: <
    T extends ArrayInput,
    O extends (ReductionOptions[Name] & JobOptions) | undefined = JobOptions,
  >(
    a: T,
    options?: O,
  ) => Promise<ReductionResult<Name, DTypeOf<T>, O>>;
} & {
  [Name in QuantileName]: <
    T extends ArrayInput,
    Q extends ArrayInput,
    O extends (QuantileOptions & JobOptions) | undefined = JobOptions,
  >(
    a: T,
    q: Q,
    options?: O,
  ) => Promise<QuantileResult<DTypeOf<T>, Q, O>>;
} & {
  /** `nd.diff`, with the same bits. */
  diff<T extends ArrayInput, O extends (DiffOptions & JobOptions) | undefined = JobOptions>(
    a: T,
    options?: O,
  ): Promise<DiffResult<DTypeOf<T>, O>>;
};
