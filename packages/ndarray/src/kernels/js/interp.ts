// Linear interpolation. native/interp.cc gives the same bits.
import { INTERP_POINTS } from '../constants/interp.js';

/** For each point of a block, how many knots it has reached. */
const reached = new Int32Array(INTERP_POINTS);
const extremes = new Float64Array(2);

/** Fills `reached` with counts from `least` to `most`. All points take each step together, so their loads overlap. */
function search(
  knots: Float64Array,
  x: Float64Array,
  first: number,
  count: number,
  least: number,
  most: number,
): void {
  for (let i = 0; i < count; i++) reached[i] = least;
  for (let places = most - least + 1, half = 0; places > 1; places -= half) {
    half = places >>> 1;
    for (let i = 0; i < count; i++) reached[i] += half & -(knots[reached[i] + half - 1] <= x[first + i]);
  }
}

function locate(knots: Float64Array, x: Float64Array, first: number, count: number): void {
  let low = Infinity;
  let high = -Infinity;
  for (let i = first; i < first + count; i++) {
    if (x[i] < low) low = x[i];
    if (x[i] > high) high = x[i];
  }
  extremes[0] = low;
  extremes[1] = high;
  search(knots, extremes, 0, 2, 0, knots.length);
  search(knots, x, first, count, reached[0], reached[1]);
}

/** The value on the line from knot `j` to the next. Where its start is infinite, the end may still give one. */
function between(knots: Float64Array, values: Float64Array, j: number, point: number): number {
  const slope = (values[j + 1] - values[j]) / (knots[j + 1] - knots[j]);
  const fromStart = slope * (point - knots[j]) + values[j];
  if (!Number.isNaN(fromStart)) return fromStart;
  const fromEnd = slope * (point - knots[j + 1]) + values[j + 1];
  return Number.isNaN(fromEnd) && values[j] === values[j + 1] ? values[j] : fromEnd;
}

/** Writes the value at each of `x` to `y`. There is at least one knot, and `left` and `right` lie beyond them. */
export function interpolateInJs(
  knots: Float64Array,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
  left: number,
  right: number,
): void {
  const last = knots.length - 1;
  for (let first = 0; first < x.length; first += INTERP_POINTS) {
    const count = Math.min(INTERP_POINTS, x.length - first);
    locate(knots, x, first, count);
    for (let i = 0; i < count; i++) {
      const point = x[first + i];
      const j = reached[i] - 1;
      if (Number.isNaN(point)) y[first + i] = last === 0 ? values[0] : point;
      else if (j < 0) y[first + i] = left;
      else if (knots[j] === point) y[first + i] = values[j];
      else y[first + i] = j === last ? right : between(knots, values, j, point);
    }
  }
}
