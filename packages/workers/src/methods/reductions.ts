import type { DTypeOf } from '../../../ndarray/src/core/convert.js';
import type { ArrayInput } from '../../../ndarray/src/core/ndarray.js';
import {
  REDUCTIONS,
  type ReductionName,
  type ReductionOptions,
  type ReductionResult,
} from '../../../ndarray/src/ops/reductions/plans.js';
import type { Drive } from '../driver.js';
import type { JobOptions } from '../job.js';

/** `sum`, `norm`, `argmin` and the other reductions, with the same arguments and bits as inline. */
export type ReductionMethods = {
  [Name in ReductionName]: <
    T extends ArrayInput,
    O extends (ReductionOptions[Name] & JobOptions) | undefined = undefined,
  >(
    a: T,
    options?: O,
  ) => Promise<ReductionResult<Name, DTypeOf<T>, O>>;
};

export function reductionMethods(drive: Drive): ReductionMethods {
  const methods = Object.entries(REDUCTIONS).map(([name, plan]) => [
    name,
    (a: ArrayInput, options: never): Promise<unknown> => drive(name, options, (rest) => plan(a, rest)),
  ]);
  return Object.fromEntries(methods);
}
