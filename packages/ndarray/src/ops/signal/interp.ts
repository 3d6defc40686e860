import { checkFinite, checkNumber, checkOptions } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, runInline, step } from '../../core/plan.js';
import { copied, reshaped } from '../copies.js';
import { workPlan } from '../elementwise/plan.js';
import { prepareAs } from '../elementwise/prepare.js';
import { take } from '../indexing/take.js';
import { narrow } from '../shape/axes.js';
import { concatenate } from '../shape/join.js';
import { checkIndexable, ordered } from '../sorting/arrange.js';
import { checkVector, locate } from '../sorting/search.js';
import { stripReader } from '../strips.js';
import { INTERP_CHUNK, INTERP_COST, STRIP, WALK } from '../tuning.js';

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

let places: Int32Array | undefined;

/** Finds how many knots each point has reached, from where the one before it lies. Gives up on scattered points. */
function walk(xp: NDArray, x: Float64Array, at: Int32Array): boolean {
  const { offset, size } = xp;
  const knots = xp.data as Float64Array;
  let budget = WALK.spare;
  for (let i = 1, j = at[0]; i < x.length; i++, budget += WALK.steps) {
    const point = x[i];
    for (; j < size && knots[offset + j] <= point; j++) if (--budget < 0) return false;
    for (; j > 0 && knots[offset + j - 1] > point; j--) if (--budget < 0) return false;
    at[i] = j;
  }
  return true;
}

/** A point of an interval on which the line from its start gives NaN, as it does if that is infinite. */
function fromEnd(point: number, end: number, slope: number, first: number, last: number): number {
  const value = slope * (point - end) + last;
  return Number.isNaN(value) && first === last ? first : value;
}

function evaluate(
  { xp, fp, left, right }: Table,
  x: Float64Array,
  at: Int32Array,
  y: Float64Array,
  to: number,
): void {
  const [knots, values] = [xp.data as Float64Array, fp.data as Float64Array];
  const [u, v, size] = [xp.offset, fp.offset, xp.size];
  for (let i = 0; i < x.length; i++) {
    const point = x[i];
    const j = at[i] - 1;
    if (Number.isNaN(point)) y[to + i] = size === 1 ? values[v] : point;
    else if (j < 0) y[to + i] = left;
    else if (knots[u + j] === point) y[to + i] = values[v + j];
    else if (j === size - 1) y[to + i] = right;
    else {
      const first = values[v + j];
      const slope = (values[v + j + 1] - first) / (knots[u + j + 1] - knots[u + j]);
      const value = slope * (point - knots[u + j]) + first;
      y[to + i] = Number.isNaN(value)
        ? fromEnd(point, knots[u + j + 1], slope, first, values[v + j + 1])
        : value;
    }
  }
}

const interpTask = defineTask(
  fn,
  ({ table, points, result }: { table: Table; points: NDArray; result: NDArray }, chunk: number): void => {
    const first = chunk * INTERP_CHUNK;
    const count = Math.min(INTERP_CHUNK, points.size - first);
    const read = stripReader(narrow(points, 0, first, count), 'float64');
    places ??= new Int32Array(STRIP);
    for (let start = 0; start < count; start += STRIP) {
      const x = read(start);
      locate(table.xp, 'float64', x.subarray(0, 1), true, places);
      if (!walk(table.xp, x, places)) locate(table.xp, 'float64', x, true, places);
      evaluate(table, x, places, result.data as Float64Array, first + start);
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
      cost: size * INTERP_COST,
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
