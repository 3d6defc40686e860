import {
  type ArrayInput,
  type DiffOptions,
  type DiffResult,
  type DTypeOf,
  diffPlan,
  QUANTILES,
  type QuantileName,
  type QuantileOptions,
  type QuantileResult,
  REDUCTIONS,
  type ReductionName,
  type ReductionOptions,
  type ReductionResult,
} from '../../../ndarray/src/internal.js';
import type { Drive } from '../driver.js';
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

export function reductionMethods(drive: Drive): ReductionMethods {
  const methods = Object.entries({ ...REDUCTIONS, diff: diffPlan }).map(([name, plan]) => [
    name,
    (a: ArrayInput, options: never): Promise<unknown> => drive(name, options, (rest) => plan(a, rest)),
  ]);
  const quantiles = Object.entries(QUANTILES).map(([name, plan]) => [
    name,
    (a: ArrayInput, q: ArrayInput, options: never): Promise<unknown> =>
      drive(name, options, (rest) => plan(a, q, rest)),
  ]);
  return Object.fromEntries([...methods, ...quantiles]);
}
