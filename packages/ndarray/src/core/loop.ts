// The strided loop driver. It classifies a layout once, then hands 2-D blocks to an inner loop.
import type { TypedArray } from './dtype.js';
import type { Shape } from './shape.js';
import { ALIASED_TILE, TILE } from './tuning.js';

/** An array as the driver sees it, with one stride for each axis of the loop. */
export interface Operand {
  readonly data: TypedArray;
  readonly strides: readonly number[];
  readonly offset: number;
}

/** Operand `p` has its element (r, c) at `data[p][offset[p] + r * rowStride[p] + c * colStride[p]]`. */
export interface Block {
  rows: number;
  cols: number;
  readonly data: TypedArray[];
  readonly offset: number[];
  readonly rowStride: number[];
  readonly colStride: number[];
}

export type Loop = (block: Block) => void;

interface Axis {
  length: number;
  strides: number[];
}

/** The side of a square tile, when operands disagree on which axis is the dense one. */
function tileFor(cols: Axis): number {
  return cols.strides.some((stride) => stride !== 0 && stride % 256 === 0) ? ALIASED_TILE : TILE;
}

/** Axes from the first operand's densest outwards, merged wherever every operand allows it. */
function mergedAxes(shape: Shape, operands: readonly Operand[]): Axis[] {
  const axes: Axis[] = [];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (shape[axis] > 1) axes.push({ length: shape[axis], strides: operands.map((o) => o.strides[axis]) });
  }
  axes.sort((a, b) => Math.abs(a.strides[0]) - Math.abs(b.strides[0]));
  const merged: Axis[] = [];
  for (const axis of axes) {
    const inner = merged.at(-1);
    if (inner?.strides.every((stride, p) => stride * inner.length === axis.strides[p]))
      inner.length *= axis.length;
    else merged.push(axis);
  }
  while (merged.length < 2) merged.push({ length: 1, strides: operands.map(() => 0) });
  return merged;
}

/** Whether `axis` is denser than the innermost axis for some operand. */
function crosses(axis: Axis, inner: Axis): boolean {
  return axis.strides.some((stride, p) => stride !== 0 && Math.abs(stride) < Math.abs(inner.strides[p]));
}

/**
 * Runs `loop` over every index of `shape` once, in whatever order suits the memory.
 * A loop that cuts its own tiles passes Infinity for `tileSide`.
 */
export function forEachBlock(
  shape: Shape,
  operands: readonly Operand[],
  loop: Loop,
  tileSide?: number,
): void {
  if (shape.includes(0)) return;
  const [cols, ...outer] = mergedAxes(shape, operands);
  const crossing = outer.findIndex((axis) => crosses(axis, cols));
  const [rows] = outer.splice(Math.max(crossing, 0), 1);
  const tile = Math.min(
    Math.max(rows.length, cols.length),
    crossing < 0 ? Infinity : (tileSide ?? tileFor(cols)),
  );
  const base = operands.map((operand) => operand.offset);
  const data = operands.map((operand) => operand.data);
  const block: Block = {
    rows: 0,
    cols: 0,
    data,
    offset: base.slice(),
    rowStride: rows.strides,
    colStride: cols.strides,
  };
  const index = outer.map(() => 0);
  for (;;) {
    for (let r = 0; r < rows.length; r += tile) {
      for (let c = 0; c < cols.length; c += tile) {
        block.rows = Math.min(tile, rows.length - r);
        block.cols = Math.min(tile, cols.length - c);
        for (let p = 0; p < base.length; p++)
          block.offset[p] = base[p] + r * rows.strides[p] + c * cols.strides[p];
        loop(block);
      }
    }
    let axis = 0;
    for (; axis < outer.length; axis++) {
      const { length, strides } = outer[axis];
      const step = index[axis] + 1 < length ? 1 : 1 - length;
      index[axis] += step;
      for (let p = 0; p < base.length; p++) base[p] += step * strides[p];
      if (step === 1) break;
    }
    if (axis === outer.length) return;
  }
}
