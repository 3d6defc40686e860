// Every reduction's plan by name. The functions, the array methods and the pool's methods are all made
// from this table, and from those of options and results in types.ts.

import type { ArrayInput } from '../../core/ndarray.js';
import type { Plan } from '../../core/plan.js';
import { argPlan } from './arg.js';
import { meanPlan, variancePlan } from './moments.js';
import { normPlan } from './norm.js';
import { medianPlan } from './quantile.js';
import { scanPlan } from './scan.js';
import { extremePlan, nonzeroPlan, totalPlan } from './totals.js';
import type { ReductionName } from './types.js';

export const REDUCTIONS: Record<ReductionName, (a: ArrayInput, options?: never) => Plan<unknown>> = {
  sum: totalPlan('sum', 'add', false),
  nansum: totalPlan('nansum', 'add', true),
  prod: totalPlan('prod', 'multiply', false),
  nanprod: totalPlan('nanprod', 'multiply', true),
  mean: meanPlan('mean', false),
  nanmean: meanPlan('nanmean', true),
  var: variancePlan('var', false, false),
  nanvar: variancePlan('nanvar', false, true),
  std: variancePlan('std', true, false),
  nanstd: variancePlan('nanstd', true, true),
  min: extremePlan('min', 'min', false),
  nanmin: extremePlan('nanmin', 'min', true),
  max: extremePlan('max', 'max', false),
  nanmax: extremePlan('nanmax', 'max', true),
  argmin: argPlan('argmin', 'min', false),
  nanargmin: argPlan('nanargmin', 'min', true),
  argmax: argPlan('argmax', 'max', false),
  nanargmax: argPlan('nanargmax', 'max', true),
  any: nonzeroPlan('any', 'max'),
  all: nonzeroPlan('all', 'min'),
  countNonzero: nonzeroPlan('countNonzero', 'add'),
  norm: normPlan,
  median: medianPlan('median', false),
  nanmedian: medianPlan('nanmedian', true),
  cumsum: scanPlan('cumsum', 'add', false),
  nancumsum: scanPlan('nancumsum', 'add', true),
  cumprod: scanPlan('cumprod', 'multiply', false),
  nancumprod: scanPlan('nancumprod', 'multiply', true),
};
