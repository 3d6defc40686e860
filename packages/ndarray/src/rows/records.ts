// Preparing a matrix for scans: every value is checked, and quantised where that pays.

import { DTYPES, isFloat } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { MAX_TILED_COLUMNS, PANEL } from '../kernels/constants/distance.js';
import { distanceKernels } from '../kernels/distance.js';
import {
  type Bits,
  type FilterKernels,
  type Frame,
  type RowView,
  recordWords,
} from '../kernels/distance-contract.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { readRowCost } from './costs.js';
import { targetRows } from './exact.js';
import { type DenseRows, RowReader } from './matrix.js';
import { checkMatrix, checkRows, type Origin } from './range.js';
import type { Allocator } from './temporaries.js';
import { CHUNK_VALUES, FEWEST_CHUNK_VALUES, SPARE_RECORD_BYTES } from './tuning.js';

/** How a matrix is quantised. */
export interface Coding {
  readonly frame: Frame;
  readonly bits: Bits;
  readonly asPanels: boolean;
}

/** The filter kernels, if they serve this metric and width. */
export function filterFor(metric: Metric, cols: number): FilterKernels | undefined {
  const suits = METRICS[metric].filter && cols <= MAX_TILED_COLUMNS;
  return suits ? distanceKernels().filter : undefined;
}

/** The filter kernels, where a coding shows that there are some. */
export function filterKernels(): FilterKernels {
  return distanceKernels().filter as FilterKernels;
}

/** How many words hold `rows` records, whether or not in panels, and start on a cache line. */
export function roomFor(rows: number, cols: number, bits: Bits): number {
  return Math.ceil(rows / PANEL) * PANEL * recordWords(cols, bits) + PANEL;
}

export function aligned(words: Int32Array): Int32Array {
  return words.subarray(filterKernels().alignment(words));
}

export function recordsFit({ shape, size, dtype }: NDArray, bits: Bits): boolean {
  const words = roomFor(shape[0], shape[1], bits);
  return words < 2 ** 32 && 4 * words <= size * DTYPES[dtype].bytes + SPARE_RECORD_BYTES;
}

/** Quantises rows, and throws if one is out of range. `start` is where they begin within the origin's. */
export function quantise(
  rows: RowView,
  { frame, bits, asPanels }: Coding,
  out: Int32Array,
  origin: Origin,
  start: number,
): void {
  if (filterKernels().quantise(rows, frame, bits, asPanels, out) > 0) checkRows(rows, origin, start);
}

interface PrepareArgs {
  readonly matrix: DenseRows;
  readonly origin: Origin;
  readonly chunkRows: number;
  readonly coded?: { readonly coding: Coding; readonly records: Int32Array };
}

const reader = new RowReader();

const prepareTask = defineTask(
  'rows.prepare',
  ({ matrix, origin, chunkRows, coded }: PrepareArgs, chunk): void => {
    const [rows, cols] = matrix.shape;
    const end = Math.min(rows, (chunk + 1) * chunkRows);
    if (!coded) {
      checkMatrix(matrix, origin, chunk * chunkRows, end - chunk * chunkRows);
      return;
    }
    const batch = targetRows(8 * cols, PANEL);
    for (let start = chunk * chunkRows; start < end; start += batch) {
      const out = coded.records.subarray(start * recordWords(cols, coded.coding.bits));
      quantise(reader.range(matrix, start, Math.min(batch, end - start)), coded.coding, out, origin, start);
    }
  },
);

function* prepare(matrix: DenseRows, origin: Origin, coded?: PrepareArgs['coded']): Plan<void> {
  const [rows, cols] = matrix.shape;
  const chunkRows =
    Math.ceil(Math.min(CHUNK_VALUES / cols, Math.max(rows / 8, FEWEST_CHUNK_VALUES / cols)) / PANEL) * PANEL;
  yield* step(
    prepareTask,
    { matrix, origin, chunkRows, coded },
    {
      chunks: Math.ceil(rows / chunkRows),
      cost: rows * (coded ? 1.5 * readRowCost(cols) : cols * (distanceKernels().within ? 0.3 : 1.5)),
    },
  );
}

/** Throws if a value of `matrix` is out of range. */
export function* checkValues(matrix: NDArray, origin: Origin): Plan<void> {
  if (isFloat(matrix.dtype)) yield* prepare(matrix, origin);
}

/** Every row's record, on shared memory. Throws if a value is out of range. */
export function* quantiseAll(
  matrix: DenseRows,
  coding: Coding,
  origin: Origin,
  memory: Allocator,
): Plan<Int32Array> {
  const records = aligned(memory('int32', roomFor(matrix.shape[0], matrix.shape[1], coding.bits), origin.fn));
  yield* prepare(matrix, origin, { coding, records });
  return records;
}
