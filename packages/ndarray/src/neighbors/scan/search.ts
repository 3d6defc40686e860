// Brute-force search: every query meets every row, in chunks of a query block and a shard of rows.

import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { allocate } from '../../core/storage.js';
import { distanceKernels } from '../../kernels/distance.js';
import { type Frame, recordWords } from '../../kernels/distance-contract.js';
import type { Metric } from '../../kernels/metrics.js';
import { batchRows } from '../../rows/exact.js';
import { chooseFrame } from '../../rows/frame.js';
import { clearHeap, type Heaps, offer, sortHeap } from '../../rows/heap.js';
import { RowReader, rowRange } from '../../rows/matrix.js';
import { rowsDiffer } from '../../rows/range.js';
import { checkValues, filterFor, filterKernels, quantiseAll, recordsFit } from '../../rows/records.js';
import { chunkScratch } from '../../rows/scratch.js';
import { type DenseSource, Segments } from '../../rows/segments.js';
import { type Request, TopK } from '../collector.js';
import {
  BLOCK_NEIGHBOURS,
  FEWEST_QUERIES,
  LONGEST_CHUNK,
  MOST_QUERIES,
  QUERY_STEP,
  SCAN_CHUNKS,
  SHARD_NEIGHBOURS,
  SHARD_ROWS_A_NEIGHBOUR,
  SHORTEST_CHUNK,
  TILE,
} from '../tuning.js';
import { scanRows } from './passes.js';
import { project } from './projection.js';
import type { QueryBlock } from './query-block.js';

/** Data made ready for scans. What is not prepared here is done block by block, during each scan. */
export interface ScanSearcher {
  readonly kind: 'scan';
  readonly data: DenseSource;
  readonly checked: boolean;
  readonly frame?: Frame;
  /** The narrowest codes of all rows, or with `axes` of their projections. */
  readonly panels?: Int32Array;
  readonly axes?: NDArray;
}

/** `queries` is how many are expected: few are not worth keeping records for. */
export function* prepareScan(
  fn: string,
  data: DenseSource,
  metric: Metric,
  queries: number,
): Plan<ScanSearcher> {
  if (isRowSource(data) || queries <= MOST_QUERIES) return { kind: 'scan', data, checked: false };
  const origin = { fn, name: 'data', metric, firstRow: 0 };
  const bits = filterFor(metric, data.shape[1])?.widths[0];
  const frame = bits && (yield* chooseFrame(data, metric));
  // An index may serve one query at a time, which would not repay projecting it.
  const projection = frame && queries < Infinity ? yield* project(data, frame, origin, queries) : undefined;
  if (projection) return { kind: 'scan', data, checked: true, frame, ...projection };
  const panels =
    frame && recordsFit(data, bits)
      ? yield* quantiseAll(data, { frame, bits, asPanels: true }, origin)
      : undefined;
  if (!panels) yield* checkValues(data, origin);
  return { kind: 'scan', data, checked: true, frame, panels };
}

interface ScanArgs extends Omit<ScanSearcher, 'kind'> {
  readonly data: NDArray;
  readonly firstRow: number;
  readonly queries: NDArray;
  readonly request: Request;
  readonly blockRows: number;
  readonly shards: number;
  /** One heap for each shard and query. */
  readonly heaps: Heaps;
  readonly sorts: boolean;
}

const reader = new RowReader();

const scanTask = defineTask('knn.scan', (args: ScanArgs, chunk): void => {
  const { data, firstRow, queries, request, blockRows, shards, heaps } = args;
  const { fn, metric } = request;
  const shard = chunk % shards;
  const first = Math.floor(chunk / shards) * blockRows;
  const count = Math.min(blockRows, queries.shape[0] - first);
  const shardRows = Math.ceil(data.shape[0] / shards / TILE) * TILE;
  const [start, end] = [shard * shardRows, Math.min((shard + 1) * shardRows, data.shape[0])];
  const collector = new TopK(request, first, heaps, shard * queries.shape[0] + first);
  const block: QueryBlock = {
    data,
    origin: { fn, name: 'data', metric, firstRow },
    checksData: !args.checked && first === 0,
    queries: reader.range(queries, first, count),
    queryOrigin: {
      fn,
      name: request.self ? 'data' : 'queries',
      metric,
      firstRow: request.firstQuery + first,
    },
    collector,
    scratch: chunkScratch(),
  };
  for (let slot = 0; firstRow === 0 && slot < count; slot++) collector.start(slot);
  if (start < end) scanRows(block, args, start, end);
  const mayUnderflow = data.dtype === 'float64' || queries.dtype === 'float64';
  for (let slot = 0; slot < count; slot++) {
    // Rows of other shards and segments are checked with those.
    const differs = (row: number): boolean =>
      row >= firstRow + start &&
      row < firstRow + end &&
      rowsDiffer(data, row - firstRow, block.queries, slot);
    if (mayUnderflow) collector.checkUnderflow(slot, differs);
    if (args.sorts) collector.finish(slot);
  }
});

const mergeTask = defineTask('knn.merge', ({ heaps, out }: { heaps: Heaps; out: Heaps }, query): void => {
  const base = query * out.k;
  clearHeap(out, base);
  for (let from = base; from < heaps.indices.length; from += out.indices.length) {
    for (let at = from; at < from + out.k; at++) offer(out, base, heaps.distances[at], heaps.indices[at]);
  }
  sortHeap(out, base);
});

/** Splits the queries when there are many, and the data when there are few. */
function split(
  { checked }: ScanSearcher,
  queries: NDArray,
  k: number,
  rows: number,
  pairCost: number,
): { blockRows: number; blocks: number; shards: number } {
  const [count, cols] = queries.shape;
  const even = Math.ceil(count / SCAN_CHUNKS / QUERY_STEP) * QUERY_STEP;
  const wanted = checked ? Math.min(Math.max(even, FEWEST_QUERIES), MOST_QUERIES) : MOST_QUERIES;
  const blockRows = Math.min(count, wanted, batchRows(cols), Math.ceil(BLOCK_NEIGHBOURS / k));
  const blocks = Math.ceil(count / blockRows);
  const useful = Math.min(
    SCAN_CHUNKS / blocks,
    (rows * (blockRows + 8) * pairCost) / SHORTEST_CHUNK,
    rows / (SHARD_ROWS_A_NEIGHBOUR * k),
    SHARD_NEIGHBOURS / (count * k),
  );
  return { blockRows, blocks, shards: Math.max(1, Math.floor(useful)) };
}

/** Nanoseconds for one query and one row. */
export function scanCost(metric: Metric, cols: number): number {
  const { cost } = distanceKernels();
  const bits = filterFor(metric, cols)?.widths[0];
  return (cols + 16) * (bits ? (cost.scan * bits) / 16 : cost.tile);
}

export function* scanSearch(searcher: ScanSearcher, queries: NDArray, request: Request): Plan<void> {
  const [rows, cols] = searcher.data.shape;
  const { metric, out, from, to } = request;
  const { k } = out;
  const segments = new Segments(searcher.data);
  const pairCost = scanCost(metric, cols);
  const { blockRows, blocks, shards } = split(searcher, queries, k, segments.length, pairCost);
  const entries = shards * out.indices.length;
  const heaps =
    shards === 1 ? out : { distances: allocate('float64', entries), indices: allocate('int32', entries), k };
  const stepRows = Math.ceil((shards * LONGEST_CHUNK) / ((blockRows + 8) * pairCost) / TILE) * TILE;
  const { checked, axes } = searcher;
  let { frame } = searcher;
  yield* segments.eachBlock(function* (segment, segmentStart): Plan<void> {
    frame ??= filterFor(metric, cols) && (yield* chooseFrame(segment, metric));
    for (let start = 0; start < segment.shape[0]; start += stepRows) {
      const count = Math.min(stepRows, segment.shape[0] - start);
      const firstRow = segmentStart + start;
      const panels = searcher.panels?.subarray(
        start * recordWords(axes?.shape[1] ?? cols, filterKernels().widths[0]),
      );
      const sorts = shards === 1 && firstRow + count === rows;
      const args = {
        data: rowRange(segment, start, count),
        firstRow,
        checked,
        frame,
        panels,
        axes,
        queries,
        request,
        blockRows,
        shards,
        heaps,
        sorts,
      };
      const done = (row: number): number => from + ((to - from) * row) / rows;
      yield* step(scanTask, args, {
        chunks: blocks * shards,
        cost:
          count * ((queries.shape[0] + 8) * pairCost + (checked ? 0 : cols)) + queries.size + 200 * entries,
        progress: { stage: 'search', from: done(firstRow), to: done(firstRow + count) },
      });
    }
  });
  if (shards > 1) yield* step(mergeTask, { heaps, out }, { chunks: queries.shape[0], cost: 20 * entries });
}
