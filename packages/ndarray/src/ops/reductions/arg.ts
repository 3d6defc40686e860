// The plan of argmin, argmax and their nan-skipping forms.
import { checkInteger } from '../../core/checks.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import type { Combine } from '../../kernels/fold-contract.js';
import { checkNotEmpty, deliver, indexDType, reductionOf, resultArray } from './axes.js';
import { cut, firstStage, runRound } from './reduce.js';
import { extremeFold, type ReducePlan } from './totals.js';
import type { ArgOptions } from './types.js';

/** Picks each result from its candidates, which are few. Gives whether any winner is NaN. */
function settle(result: NDArray, totals: NDArray, positions: Float64Array, combine: Combine): boolean {
  const { data } = totals;
  const { size } = result;
  const [wantsLow, wantsNan] = [combine.endsWith('min'), !combine.startsWith('nan')];
  let nanWon = false;
  for (let lane = 0; lane < size; lane++) {
    let best = lane;
    for (let i = lane + size; i < data.length; i += size) {
      const [a, b] = [data[i], data[best]];
      if (Number.isNaN(a) !== Number.isNaN(b)) best = Number.isNaN(a) === wantsNan ? i : best;
      else if (a < b || a > b) best = a < b === wantsLow ? i : best;
      else if (positions[i] < positions[best]) best = i;
    }
    result.data[lane] = positions[best];
    nanWon ||= Number.isNaN(data[best]);
  }
  return nanWon;
}

export function argPlan(fn: string, combine: 'min' | 'max', skipNan: boolean): ReducePlan<ArgOptions> {
  return function* (a, options) {
    if (Array.isArray(options?.axis)) checkInteger(fn, 'axis', options.axis);
    const reduction = reductionOf(fn, a, options);
    checkNotEmpty(reduction);
    const result = resultArray(reduction, indexDType(reduction));
    if (result.size === 0) return result;
    const fold = extremeFold(reduction.array.dtype, combine, skipNan, true);
    const round = cut(firstStage(reduction, true), fold);
    let nanWon: boolean;
    if (round.left === 1) {
      round.positions = result;
      round.finish = fold.combine === combine ? undefined : { expected: [-Infinity, Infinity] as const };
      nanWon = yield* runRound(round, reduction.progress);
    } else {
      const totals = createArray(fold.total, [round.left * result.size], fn);
      const positions = createArray('float64', totals.shape, fn);
      round.totals = totals;
      round.positions = positions;
      yield* runRound(round, reduction.progress);
      nanWon = settle(result, totals, positions.data, fold.combine);
    }
    if (skipNan && nanWon) {
      throw new RangeError(`${fn}: a lane to reduce holds only NaN; drop it first, or use ${fn.slice(3)}`);
    }
    return deliver(reduction, result);
  };
}
