// The coordinates in which rows are quantised. A poor frame costs time, never exactness.

import { DTYPES } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { MAX_TILED_COLUMNS } from '../kernels/constants/distance.js';
import type { Frame } from '../kernels/distance-contract.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { type DenseRows, isScaled, RowReader, scaledBy } from './matrix.js';
import { FRAME_SAMPLE_ROWS } from './tuning.js';

/** With the centre and the unit within these, every row that can be quantised is in range too. */
const LARGEST_CENTRE = 1e130;
const LARGEST_EXPONENT = 400;

const reader = new RowReader();

/** Evenly spread rows, column by column. */
function sampleColumns(matrix: DenseRows, count: number, normalise: boolean): Float64Array {
  const [rows, cols] = matrix.shape;
  const sample = new Float64Array(count * cols);
  for (let i = 0; i < count; i++) {
    const { data, offset } = reader.range(matrix, Math.floor(((i + 0.5) * rows) / count), 1);
    let squares = 0;
    for (let c = 0; normalise && c < cols; c++) squares += data[offset + c] * data[offset + c];
    const factor = normalise ? 1 / Math.sqrt(squares) : 1;
    for (let c = 0; c < cols; c++) {
      const value = data[offset + c] * factor;
      sample[c * count + i] = Math.abs(value) < LARGEST_CENTRE ? value : 0;
    }
  }
  return sample;
}

/** The mean of `count` values, with the lowest and the highest pulled in: they may be outliers. */
function trimmedMean(values: Float64Array, start: number, count: number): number {
  if (count <= 4) return values[start];
  let [lowest, low, high, highest, sum] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  for (let i = start; i < start + count; i++) {
    low = Math.min(low, Math.max(lowest, values[i]));
    high = Math.max(high, Math.min(highest, values[i]));
    lowest = Math.min(lowest, values[i]);
    highest = Math.max(highest, values[i]);
  }
  for (let i = start; i < start + count; i++) sum += Math.min(Math.max(values[i], low), high);
  return sum / count;
}

/** Writes the centre, and returns the unit. */
const frameTask = defineTask(
  'rows.frame',
  ({ matrix, centre, normalise }: Omit<Frame, 'unit'> & { matrix: DenseRows }): number => {
    const [rows, cols] = matrix.shape;
    const count = Math.min(rows, FRAME_SAMPLE_ROWS);
    const sample = sampleColumns(matrix, count, normalise);
    const spreads = new Float64Array(count);
    for (let c = 0; c < cols; c++) {
      const mean = trimmedMean(sample, c * count, count);
      // A centre that float32 holds lets the kernels stay in float32.
      centre[c] = !isScaled(matrix) && DTYPES[matrix.dtype].bytes < 8 ? Math.fround(mean) : mean;
      for (let i = 0; i < count; i++)
        spreads[i] = Math.max(spreads[i], Math.abs(sample[c * count + i] - centre[c]));
    }
    const nonZero = spreads.filter((spread) => spread > 0).sort();
    const exponent = normalise ? 0 : -Math.round(Math.log2(nonZero[nonZero.length >> 1] ?? 1));
    return 2 ** Math.min(Math.max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT);
  },
);

/** Rows that are too wide to quantise need only the unit, so their frame covers a share of the columns. */
export function* chooseFrame(rows: NDArray, metric: Metric, factors?: Float64Array): Plan<Frame> {
  const every = Math.ceil(rows.shape[1] / MAX_TILED_COLUMNS);
  const matrix = scaledBy(every > 1 ? rows.slice(`:, ::${every}`) : rows, factors);
  const centre = allocate('float64', matrix.shape[1]);
  const normalise = METRICS[metric].filter?.normalise ?? false;
  const cost = 10 * FRAME_SAMPLE_ROWS * centre.length;
  const [unit] = yield* step(frameTask, { matrix, centre, normalise }, { chunks: 1, cost });
  return { centre, unit, normalise };
}
