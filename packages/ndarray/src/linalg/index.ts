import { runInline } from '../core/plan.js';
import type { Linalg } from './functions.js';
import { LINALG_PLANS } from './plans.js';

export type { Linalg } from './functions.js';
export type * from './types.js';

/**
 * NumPy's `linalg`. The last two axes of an array are a matrix, and any before them a stack. A singular or
 * indefinite matrix, or one with NaN or Infinity, throws a RangeError whose `code` is 'ERR_LINALG'.
 *
 * @example
 * nd.linalg.solve([[2, 0], [0, 4]], [2, 2]); // [1, 0.5]
 */
export const linalg: Linalg = Object.fromEntries(
  Object.entries(LINALG_PLANS).map(([name, [, plan]]) => [
    name,
    (...args: never[]) => runInline(plan(...args)),
  ]),
) as never;
