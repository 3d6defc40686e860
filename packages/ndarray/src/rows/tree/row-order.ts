import { checkpoint } from '../../core/plan.js';

/** A pass over this many rows is long enough to look for a cancellation. */
const LONG_PASS = 2 ** 16;

/** The `i`-th of `count` picks from `length` items: one from each equal stretch, at a hashed place in it. */
export function pickOf(i: number, count: number, length: number): number {
  let hash = Math.imul(i + length, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return Math.floor(((i + (hash >>> 8) / 2 ** 24) * length) / count);
}

/** Writes the rows at length 1 to `out`, where a zero row stays zero, and the plain loop's `lengths`. */
export function normalised(
  points: Float64Array,
  cols: number,
  out: Float64Array,
  lengths?: Float64Array,
): Float64Array {
  for (let at = 0, row = 0; at < points.length; at += cols, row++) {
    let squares = 0;
    for (let c = at; c < at + cols; c++) squares += points[c] * points[c];
    const length = Math.sqrt(squares);
    for (let c = at, factor = 1 / (length || 1); c < at + cols; c++) out[c] = points[c] * factor;
    if (lengths) lengths[row] = length;
  }
  return out;
}

/** Rearranges a list of rows rather than the rows. Both sides of a split keep their order. */
export class RowOrder {
  readonly order: Int32Array;
  private readonly spill: Int32Array;

  constructor(
    readonly points: Float64Array,
    readonly cols: number,
  ) {
    this.order = new Int32Array(points.length / cols);
    this.spill = new Int32Array(this.order.length);
    for (let i = 0; i < this.order.length; i++) this.order[i] = i;
  }

  /** Moves the rows at or below `split` to the front of the range, and returns where the others start. */
  partition(start: number, end: number, axis: number, split: number): number {
    const { points, cols, order, spill } = this;
    if (end - start > LONG_PASS) checkpoint();
    let middle = start;
    // Writing to both sides avoids a branch that would be mispredicted half the time.
    for (let i = start; i < end; i++) {
      const row = order[i];
      order[middle] = row;
      spill[i - middle] = row;
      middle += +(points[row * cols + axis] <= split);
    }
    for (let i = middle; i < end; i++) order[i] = spill[i - middle];
    return middle;
  }

  /** Writes the least value of each column from `boxes[at]` on, then the greatest. */
  measure(start: number, end: number, boxes: Float64Array, at: number): void {
    const { points, cols, order } = this;
    for (let axis = 0; axis < cols; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        const value = points[order[i] * cols + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[at + axis] = low;
      boxes[at + cols + axis] = high;
    }
  }

  /** Whether these rows are all equal in `values`, which may be other than the points. */
  areEqual(start: number, end: number, values: Float64Array): boolean {
    const { cols, order } = this;
    for (let i = start + 1; i < end; i++) {
      for (let c = 0; c < cols; c++)
        if (values[order[i] * cols + c] !== values[order[start] * cols + c]) return false;
    }
    return true;
  }

  /** A split near the median that leaves rows on both sides, given that some are below `high`. */
  medianSplit(start: number, end: number, axis: number, high: number): number {
    const { points, cols, order } = this;
    for (let i = 0; i < picks.length; i++) {
      picks[i] = points[order[start + pickOf(i, picks.length, end - start)] * cols + axis];
    }
    const median = picks.sort()[picks.length >> 1];
    if (median < high) return median;
    let below = -Infinity;
    for (let i = start; i < end; i++) {
      const value = points[order[i] * cols + axis];
      if (value < high && value > below) below = value;
    }
    return below;
  }
}

const picks = new Float64Array(9);
