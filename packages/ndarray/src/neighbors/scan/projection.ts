// Where most of the variance lies in few directions, a scan of those alone rules out most rows.
// Projecting never lengthens a difference, so such a scan gives lower bounds, and no upper ones.

import { createArray, NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { allocate } from '../../core/storage.js';
import {
  COSINE_MARGIN,
  HEADER_RESIDUAL,
  MAX_NORMALISED,
  MAX_ROW_LENGTH,
  MIN_NORMALISED,
  PANEL,
  ROUNDING_MARGIN,
  SCAN_SIZE,
  SUM_MARGIN,
} from '../../kernels/constants/distance.js';
import { type Frame, type RowView, recordWords } from '../../kernels/distance-contract.js';
import { matmulKernels } from '../../kernels/matmul.js';
import { multiplyBlock } from '../../ops/linalg/blocking.js';
import { columnCost } from '../../rows/costs.js';
import { RowReader } from '../../rows/matrix.js';
import { checkRows, type Origin } from '../../rows/range.js';
import { aligned, type Coding, filterKernels, roomFor } from '../../rows/records.js';
import { chunkScratch, type Scratch } from '../../rows/scratch.js';
import {
  AXES_SHARE,
  FEWEST_PROJECTED_COLUMNS,
  LEAST_VARIANCE,
  MOST_AXES,
  SAMPLE_ROWS_AN_AXIS,
} from '../tuning.js';
import { findAxes } from './axes.js';

/** Beyond this, the bound on the product's rounding is too wide. */
const MOST_COLUMNS = 4096;

const reader = new RowReader();

/** Writes a row in the frame's coordinates, and returns its length: Infinity or NaN if it has no place. */
function place(rows: RowView, row: number, frame: Frame, out: Float32Array, at: number): number {
  const { data, cols } = rows;
  const { centre, unit, normalise } = frame;
  const from = rows.offset + row * rows.stride;
  let squares = 0;
  for (let c = 0; normalise && c < cols; c++) squares += data[from + c] * data[from + c];
  const factor = !normalise
    ? 1
    : squares > MIN_NORMALISED && squares < MAX_NORMALISED
      ? 1 / Math.sqrt(squares)
      : NaN;
  squares = 0;
  for (let c = 0; c < cols; c++) {
    const value = (data[from + c] * factor - centre[c]) * unit;
    out[at + c] = value;
    squares += value * value;
  }
  return Math.sqrt(squares);
}

function matrixOn(data: Float32Array, rows: number, cols: number): NDArray {
  return new NDArray('float32', data, [rows, cols], [cols, 1], 0);
}

/** `quantise` for the rows' projections. Each residual also covers what projecting rounded away. */
export function quantiseProjected(
  rows: RowView,
  axes: NDArray,
  { frame, bits, asPanels }: Coding,
  out: Int32Array,
  origin: Origin,
  start: number,
  scratch: Scratch,
): void {
  const { rows: count, cols } = rows;
  const width = axes.shape[1];
  const placed = scratch.take(Float32Array, count * cols);
  const data = scratch.take(Float32Array, count * width);
  const errors = scratch.take(Float64Array, count);
  const rounding = SUM_MARGIN * Math.sqrt(width) * cols * 2 ** -24 + ROUNDING_MARGIN;
  for (let row = 0; row < count; row++) {
    const length = place(rows, row, frame, placed, row * cols);
    errors[row] =
      length < MAX_ROW_LENGTH
        ? length * rounding + (frame.normalise ? COSINE_MARGIN * frame.unit : 0)
        : Infinity;
  }
  if (errors.includes(Infinity)) checkRows(rows, origin, start);
  multiplyBlock(matrixOn(data, count, width), matrixOn(placed, count, cols), axes);
  const plain = { centre: new Float64Array(width), unit: 1, normalise: false };
  filterKernels().quantise(
    { data, offset: 0, stride: width, rows: count, cols: width },
    plain,
    bits,
    asPanels,
    out,
  );
  const floats = new Float32Array(out.buffer, out.byteOffset, out.length);
  const words = recordWords(width, bits);
  for (let row = 0; row < count; row++) {
    const lane = row % PANEL;
    const at = asPanels
      ? (row - lane) * words + HEADER_RESIDUAL * PANEL + lane
      : row * words + HEADER_RESIDUAL;
    floats[at] = (floats[at] + errors[row]) * (1 + ROUNDING_MARGIN);
  }
}

interface AxesArgs {
  readonly data: NDArray;
  readonly frame: Frame;
  readonly axes: NDArray;
}

const axesTask = defineTask('knn.axes', ({ data, frame, axes }: AxesArgs): number => {
  const [rows, cols] = data.shape;
  const count = SAMPLE_ROWS_AN_AXIS * axes.shape[1];
  const sample = new Float32Array(count * cols);
  for (let i = 0, at = 0; i < count; i++, at += cols) {
    // Steps of the golden ratio spread every part of the sample over all rows.
    const row = Math.floor(((i * 0.6180339887) % 1) * rows);
    const length = place(reader.range(data, row, 1), 0, frame, sample, at);
    // At equal lengths, no outlier can claim an axis.
    if (!(length > 1 / MAX_ROW_LENGTH && length < MAX_ROW_LENGTH)) sample.fill(0, at, at + cols);
    else for (let c = at, factor = 1 / length; c < at + cols; c++) sample[c] *= factor;
  }
  return findAxes(matrixOn(sample, count, cols), axes);
});

interface ProjectArgs extends AxesArgs {
  readonly origin: Origin;
  readonly panels: Int32Array;
}

const projectTask = defineTask(
  'knn.project',
  ({ data, frame, axes, origin, panels }: ProjectArgs, chunk): void => {
    const [bits] = filterKernels().widths;
    const start = chunk * SCAN_SIZE;
    const words = recordWords(axes.shape[1], bits);
    const rows = reader.range(data, start, Math.min(SCAN_SIZE, data.shape[0] - start));
    const out = panels.subarray(start * words, (start + SCAN_SIZE) * words);
    quantiseProjected(rows, axes, { frame, bits, asPanels: true }, out, origin, start, chunkScratch());
  },
);

/** Axes, as columns, and the panels of all rows' projections onto them. */
export interface Projection {
  readonly axes: NDArray;
  readonly panels: Int32Array;
}

/** Projects `data` and checks its values, if that many queries will repay it. */
export function* project(
  data: NDArray,
  frame: Frame,
  origin: Origin,
  queries: number,
): Plan<Projection | undefined> {
  const [rows, cols] = data.shape;
  if (cols < FEWEST_PROJECTED_COLUMNS || cols > MOST_COLUMNS) return undefined;
  const [bits] = filterKernels().widths;
  const width = Math.min(MOST_AXES, Math.ceil((cols * AXES_SHARE) / 16) * 16);
  const rowCost = cols * (2 + (width * matmulKernels().nanoseconds) / 2);
  const axesCost = 4 * SAMPLE_ROWS_AN_AXIS * width * rowCost;
  const saving = queries * rows * (cols - width) * columnCost(bits);
  // Candidates eat much of the saving: on Fashion-MNIST with 8-bit codes, a ratio of 3 gained nothing.
  if (saving < 4 * (rows + queries) * rowCost + 20 * axesCost) return undefined;
  const axes = createArray('float32', [cols, width], origin.fn);
  const [kept] = yield* step(axesTask, { data, frame, axes }, { chunks: 1, cost: axesCost });
  if (kept < LEAST_VARIANCE) return undefined;
  const panels = aligned(allocate('int32', roomFor(rows, width, bits), origin.fn));
  const chunks = Math.ceil(rows / SCAN_SIZE);
  yield* step(
    projectTask,
    { data, frame, axes, origin, panels },
    { chunks, cost: rows * rowCost, progress: { stage: 'projecting', from: 0, to: 0 } },
  );
  return { axes, panels };
}
