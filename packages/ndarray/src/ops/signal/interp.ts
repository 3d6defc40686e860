import { checkFinite, checkNumber, checkOptions } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, runInline, step } from '../../core/plan.js';
import { backend } from '../../kernels/backend.js';
import { interpKernel } from '../../kernels/interp.js';
import { copied, reshaped } from '../elementwise/copies.js';
import { workPlan } from '../elementwise/plan.js';
import { prepareAs } from '../elementwise/prepare.js';
import { take } from '../indexing/take.js';
import { narrow } from '../shape/axes.js';
import { concatenate } from '../shape/join.js';
import { checkIndexable, ordered } from '../sorting/arrange.js';
import { checkVector } from '../sorting/search.js';
import { stripReader } from '../strips.js';
import { INTERP_CHUNK, INTERP_COST, STRIP } from '../tuning.js';

/** Options of `interp`. */
export interface InterpOptions {
  /** The value before the first of `xp`. The first of `fp` by default. */
  left?: number;
  /** The value after the last of `xp`. The last of `fp` by default. */
  right?: number;
  /** Makes the function repeat, as one of an angle does. `xp` may then be in any order, and the ends do not apply. */
  period?: number;
}

/** A number for a scalar `X`, and otherwise an array. */
export type InterpResult<X> = X extends object ? NDArray<'float64'> : number;

/** Two dense float64 vectors, and the values beyond their ends. */
interface Table {
  readonly xp: NDArray;
  readonly fp: NDArray;
  readonly left: number;
  readonly right: number;
}

const fn = 'interp';

const elementsOf = ({ data, offset, size }: NDArray): Float64Array =>
  (data.length === size ? data : data.subarray(offset, offset + size)) as Float64Array;

const interpTask = defineTask(
  fn,
  ({ table, points, result }: { table: Table; points: NDArray; result: NDArray }, chunk: number): void => {
    const first = chunk * INTERP_CHUNK;
    const count = Math.min(INTERP_CHUNK, points.size - first);
    const read = stripReader(narrow(points, 0, first, count), 'float64');
    const [knots, values] = [elementsOf(table.xp), elementsOf(table.fp)];
    for (let start = 0; start < count; start += STRIP) {
      const y = (result.data as Float64Array).subarray(first + start);
      interpKernel(count)(knots, values, read(start), y, table.left, table.right);
    }
  },
);

function* dense(vector: NDArray): Plan<NDArray> {
  return vector.dtype === 'float64' && vector.strides[0] === 1
    ? vector
    : yield* copied(fn, vector, 'float64');
}

function* wrapped(a: NDArray, period: number): Plan<NDArray> {
  return (yield* workPlan(prepareAs(fn, 'mod', 'float64', [a, period], undefined))) as NDArray;
}

/** The knots of one period in order, between the last of the period before and the first of the next. */
function* onePeriod(xp: NDArray, fp: NDArray, period: number): Plan<NDArray[]> {
  const phases = yield* wrapped(xp, period);
  const order = yield* ordered(fn, phases, 0);
  const around = concatenate([order.slice('-1:'), order, order.slice(':1')]);
  const knots = take(phases, around) as NDArray<'float64'>;
  knots.data[0] -= period;
  knots.data[knots.size - 1] += period;
  return [knots, take(fp, around)];
}

function checkTable(xp: NDArray, fp: NDArray): void {
  checkVector(fn, 'xp', xp);
  checkVector(fn, 'fp', fp);
  checkIndexable(fn, xp.size + 2);
  if (xp.size !== fp.size)
    throw new RangeError(
      `${fn}: xp has ${xp.size} elements but fp has ${fp.size}; give one value for each point`,
    );
  if (xp.size === 0) throw new RangeError(`${fn}: xp is empty; give at least one point`);
}

export function* interpPlan(
  x: ArrayInput,
  knots: ArrayInput,
  values: ArrayInput,
  options: InterpOptions | undefined,
): Plan<NDArray | number> {
  checkOptions(fn, options, ['left', 'right', 'period']);
  let [points, xp, fp] = [toOperand(fn, 'x', x), toOperand(fn, 'xp', knots), toOperand(fn, 'fp', values)];
  checkTable(xp, fp);
  const left = checkNumber(fn, 'left', options?.left ?? Number(fp.get(0)));
  const right = checkNumber(fn, 'right', options?.right ?? Number(fp.get(-1)));
  if (options?.period !== undefined) {
    const period = Math.abs(checkFinite(fn, 'period', options.period));
    if (period === 0)
      throw new RangeError(`${fn}: period is 0; give the length after which the function repeats`);
    points = yield* wrapped(points, period);
    [xp, fp] = yield* onePeriod(xp, fp, period);
  }
  const table = { xp: yield* dense(xp), fp: yield* dense(fp), left, right };
  const result = createArray('float64', points.shape, fn);
  const { size } = result;
  yield* step(
    interpTask,
    { table, points: yield* reshaped(fn, points, [size]), result },
    {
      chunks: Math.ceil(size / INTERP_CHUNK),
      cost: size * INTERP_COST[backend().name],
      progress: { stage: fn, from: 0, to: 1 },
    },
  );
  return typeof x === 'object' ? result : result.data[0];
}

/**
 * The values at `x` of the broken line through the points (`xp`, `fp`), in float64. `xp` must be increasing, which
 * is not checked. Throws unless `xp` and `fp` are vectors of one length, and not empty.
 *
 * @example
 * nd.interp([0, 1.5, 9], [1, 2], [10, 20]); // [10, 15, 20]
 */
export function interp<X extends ArrayInput>(
  x: X,
  xp: ArrayInput,
  fp: ArrayInput,
  options?: InterpOptions,
): InterpResult<X> {
  return runInline(interpPlan(x, xp, fp, options)) as never;
}
