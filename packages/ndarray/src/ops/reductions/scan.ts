// The plan of running sums and products. Each lane goes in order, as in NumPy.

import { castInto } from '../../core/cast.js';
import { checkOptions } from '../../core/checks.js';
import { isFloat } from '../../core/dtype.js';
import { createArray } from '../../core/ndarray.js';
import { checkpoint, defineTask } from '../../core/plan.js';
import { scanLoops } from '../../generated/lanes.js';
import { operandOf, subSlab } from '../../kernels/slab.js';
import { LANE_COST, SCAN_PIECE } from '../tuning.js';
import { alongAxis } from './axes.js';
import { eachSlab, mapLanes, type SlabGrid } from './slabs.js';
import { type ReducePlan, sumDType, withoutNan } from './totals.js';
import type { ScanOptions } from './types.js';

interface Scan {
  readonly combine: 'add' | 'multiply';
  readonly skipNan: boolean;
}

const scanTask = defineTask('scan', (args: SlabGrid & Scan, chunk: number): void =>
  eachSlab(args, chunk, (from, to) => {
    const { lanes, length } = to;
    const across = lanes >= 8 && Math.abs(to.laneStride) < Math.abs(to.stride);
    const most = Math.max(16, Math.ceil(SCAN_PIECE / lanes));
    for (let start = 0; start < length; start += most) {
      const count = Math.min(most, length - start);
      const [x, y] = [subSlab(from, 0, lanes, start, count), subSlab(to, 0, lanes, start, count)];
      if (x.dtype !== y.dtype) castInto([lanes, count], operandOf(y), operandOf(x));
      scanLoops[args.combine][y.dtype](x.dtype === y.dtype ? x : y, y, across, start === 0, args.skipNan);
      checkpoint();
    }
  }),
);

export function scanPlan(fn: string, combine: Scan['combine'], skipNan: boolean): ReducePlan<ScanOptions> {
  return function* (a, options) {
    checkOptions(fn, options, ['axis', 'dtype']);
    const [array, axis] = alongAxis(fn, a, options?.axis ?? null);
    const to = createArray(sumDType(fn, array.dtype, options?.dtype), array.shape, fn);
    const losesNan = skipNan && isFloat(array.dtype) && !isFloat(to.dtype);
    const from = losesNan ? withoutNan(array, combine === 'add' ? 0 : 1, to.dtype) : array;
    const progress = { stage: fn, from: 0, to: 1 };
    yield* mapLanes(
      scanTask,
      { from, to, axis },
      { combine, skipNan },
      { cost: LANE_COST.scan, progress, together: 1024 },
    );
    return to;
  };
}
