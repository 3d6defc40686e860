// Writes the codes of listed rows into panels that a search may be reading.

import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { PANEL } from '../kernels/constants/distance.js';
import { recordWords } from '../kernels/distance-contract.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { type Frames, frameAt } from '../neighbors/partitions/searcher.js';
import { readRowCost } from '../rows/costs.js';
import { measurePairs, targetRows } from '../rows/exact.js';
import { RowReader } from '../rows/matrix.js';
import { checkMatrix } from '../rows/range.js';
import { aligned, filterKernels, roomFor } from '../rows/records.js';
import { chunkScratch, type Scratch } from '../rows/scratch.js';
import { CHUNK_VALUES } from './tuning.js';

/** Places whose rows are listed and have no codes yet. */
export interface Stretch {
  readonly start: number;
  readonly count: number;
  readonly partition: number;
}

export interface Coding {
  readonly data: NDArray;
  readonly metric: Metric;
  readonly list: Int32Array;
  readonly frames?: Frames;
  readonly panels?: Int32Array;
  /** With these, each stretch's farthest row is measured too. */
  readonly centres?: NDArray;
}

/** Panels for so many places, where codes serve. */
export function panelsFor(places: number, cols: number, frames: Frames | undefined): Int32Array | undefined {
  return frames && aligned(allocate('int32', roomFor(places, cols, frames.bits), 'VectorIndex'));
}

const reader = new RowReader();

/** Returns whether every row could be quantised, and so is in range. */
function code(
  { data, list, frames, panels }: Coding,
  { start, count, partition }: Stretch,
  spare: Int32Array,
): boolean {
  if (!frames || !panels) return false;
  const cols = data.shape[1];
  const words = recordWords(cols, frames.bits);
  const frame = frameAt(frames, frames.frameOf[partition], cols);
  const rows = reader.listed(data, list.subarray(start, start + count));
  const lane = start % PANEL;
  const refused = filterKernels().quantise(
    rows.from,
    frame,
    frames.bits,
    true,
    lane ? spare : panels.subarray(start * words),
    rows.list,
  );
  // The panel's earlier lanes are in use, so only the new ones are written.
  for (let word = 0, to = (start - lane) * words + lane; lane > 0 && word < words; word++)
    for (let i = 0; i < count; i++) panels[to + word * PANEL + i] = spare[word * PANEL + i];
  return refused === 0;
}

function farthest(
  { data, metric, list, centres }: Coding,
  { start, count, partition }: Stretch,
  scratch: Scratch,
): number {
  if (!centres) return 0;
  const [distances, zeros] = [scratch.take(Float64Array, count), scratch.take(Int32Array, count).fill(0)];
  const rows = list.subarray(start, start + count);
  measurePairs(
    METRICS[metric].partitionBy,
    data,
    rows,
    reader.range(centres, partition, 1),
    zeros,
    distances,
  );
  return Math.max(...distances);
}

/** `pieces` has a start, a count and a partition for each, and `firsts` each chunk's first piece. */
interface Args extends Coding {
  readonly pieces: Int32Array;
  readonly firsts: Int32Array;
  readonly distances: Float64Array;
}

const codeTask = defineTask('index.code', (args: Args, chunk): void => {
  const { data, metric, list, frames, pieces, firsts, distances } = args;
  // Rows that were added have been checked. Those of a file are checked here, which spares a pass.
  const origin = { fn: 'loadIndex', name: 'rows', metric, firstRow: 0 };
  const scratch = chunkScratch();
  const spare = scratch.take(Int32Array, frames ? roomFor(PANEL, data.shape[1], frames.bits) : 0);
  for (let i = firsts[chunk]; i < firsts[chunk + 1]; i++) {
    const piece = { start: pieces[3 * i], count: pieces[3 * i + 1], partition: pieces[3 * i + 2] };
    if (!code(args, piece, spare))
      for (const row of list.subarray(piece.start, piece.start + piece.count))
        checkMatrix(data, origin, row, 1);
    distances[i] = farthest(args, piece, scratch);
  }
});

function shared(values: readonly number[]): Int32Array {
  const copy = allocate('int32', values.length);
  copy.set(values);
  return copy;
}

/** Codes the stretches. With centres, it tells `reaches` of rows' distances from them, each partition's greatest among them. */
export function* codeRows(
  coding: Coding,
  stretches: readonly Stretch[],
  reaches?: (partition: number, distance: number) => void,
): Plan<void> {
  const cols = coding.data.shape[1];
  const most = targetRows(8 * cols, PANEL);
  const [pieces, firsts]: number[][] = [[], [0]];
  let rows = 0;
  for (const { start, count, partition } of stretches) {
    for (let at = start, length = 0; at < start + count; at += length) {
      length = Math.min(start + count - at, at % PANEL ? PANEL - (at % PANEL) : most);
      if (rows * cols >= firsts.length * CHUNK_VALUES) firsts.push(pieces.length / 3);
      pieces.push(at, length, partition);
      rows += Math.max(length, PANEL);
    }
  }
  const count = pieces.length / 3;
  const distances = allocate('float64', count);
  const args = { ...coding, pieces: shared(pieces), firsts: shared([...firsts, count]), distances };
  yield* step(codeTask, args, { chunks: firsts.length, cost: rows * (2 * readRowCost(cols) + cols) });
  for (let i = 0; reaches && i < count; i++) reaches(pieces[3 * i + 2], distances[i]);
}
