// Brute-force search: every query meets every row, in chunks of a query block and a shard of rows.

import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { type Bits, type Frame, recordWords } from '../../kernels/distance-contract.js';
import { METRICS, type Metric } from '../../kernels/metrics.js';
import { pairCost, readRowCost } from '../../rows/costs.js';
import { chooseFrame } from '../../rows/frame.js';
import { rowRange } from '../../rows/matrix.js';
import { mayUnderflow, rowsDiffer } from '../../rows/range.js';
import { checkValues, filterKernels, quantiseAll, recordsFit } from '../../rows/records.js';
import { type DenseSource, Segments } from '../../rows/segments.js';
import type { Allocator } from '../../rows/temporaries.js';
import { allOf, type Found, type Request } from '../request.js';
import { chunkOf, mergeShards, type Sharding, shardHeaps } from '../shards.js';
import { CODE_BYTE_COST, FILE_THREADS, LONGEST_CHUNK, TILE } from '../tuning.js';
import { bitsFor, mostQueries, type Split, split } from './costs.js';
import { scanRows } from './passes.js';
import { project } from './projection.js';
import { openBlock, type RowList } from './query-block.js';

/** Data made ready for scans. What is not prepared here is done block by block, during each scan. */
export interface ScanSearcher {
  readonly kind: 'scan';
  readonly data: DenseSource;
  /** The rows to scan, in order, if not all. It has room for whole panels, and its rows have been checked. */
  readonly list?: RowList;
  readonly checked: boolean;
  readonly frame?: Frame;
  /** The width of codes to start with, if any serve. */
  readonly bits?: Bits;
  /** The codes of the rows to scan, or with `axes` of their projections. */
  readonly panels?: Int32Array;
  readonly axes?: NDArray;
}

/** `queries` is how many are expected: few are not worth keeping records for. */
export function* prepareScan(
  fn: string,
  data: DenseSource,
  metric: Metric,
  queries: number,
  k: number,
  memory: Allocator,
): Plan<ScanSearcher> {
  const cols = data.shape[1];
  const bits = bitsFor(metric, data, queries < Infinity ? k : 0);
  if (isRowSource(data) || queries <= mostQueries(cols, k))
    return { kind: 'scan', data, checked: false, bits };
  const origin = { fn, name: 'data', metric, firstRow: 0 };
  const frame = bits && (yield* chooseFrame(data, metric));
  // An index may serve one query at a time, which would not repay projecting it.
  const projects = frame && queries < Infinity && METRICS[metric].filter?.toEuclidean;
  const projection = projects ? yield* project(data, frame, origin, queries) : undefined;
  if (projection)
    return { kind: 'scan', data, checked: true, frame, bits: filterKernels().widths[0], ...projection };
  const panels =
    frame && recordsFit(data, bits)
      ? yield* quantiseAll(data, { frame, bits, asPanels: true }, origin, memory)
      : undefined;
  if (!panels) yield* checkValues(data, origin);
  return { kind: 'scan', data, checked: true, frame, bits, panels };
}

/** One step of a scan. It has the next rows of the data, or all the data and the next part of the list. */
interface ScanArgs extends Omit<ScanSearcher, 'kind'> {
  readonly data: NDArray;
  readonly firstRow: number;
  readonly sharding: Sharding;
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

const scanTask = defineTask('knn.scan', (args: ScanArgs, number): Found[] => {
  const { data, list, firstRow, sharding, isFirst, isLast } = args;
  const { queries, shards, heaps, whole } = sharding;
  const chunk = chunkOf(sharding, number);
  const { shard, collector } = chunk;
  const rows = list?.count ?? data.shape[0];
  const shardRows = Math.ceil(rows / shards / TILE) * TILE;
  const [start, end] = [shard * shardRows, Math.min((shard + 1) * shardRows, rows)];
  const checksData = !args.checked && chunk.first === 0;
  const block = openBlock(sharding, chunk, { data, list: list?.rows, firstRow, checksData });
  for (let slot = 0; isFirst && slot < chunk.count; slot++) collector.start(slot);
  if (start < end) scanRows(block, args, start, end, isFirst);
  // A row that only a shard or a step kept decides nothing, and those vary with the pool. But a file's rows are
  // checked while they are in memory.
  const differs = (row: number, slot: number): boolean =>
    whole
      ? rowsDiffer(whole, row, block.queries, slot)
      : row >= firstRow + start &&
        row < firstRow + end &&
        rowsDiffer(data, row - firstRow, block.queries, slot);
  const checks = !whole || collector.rank === 0 || (isLast && !heaps);
  collector.finish(block.slots, isLast, checks && mayUnderflow(data, queries) ? differs : undefined);
  return collector.found();
});

/** One search, over the segments of its data. */
class ScanRun {
  readonly sharding: Sharding;
  private readonly split: Split;
  private readonly words: number;
  private readonly stepRows: number;
  private frame: Frame | undefined;

  constructor(
    private readonly searcher: ScanSearcher,
    queries: NDArray,
    request: Request,
    private readonly segmentRows: number,
  ) {
    const { data, frame, bits, panels, axes } = searcher;
    const cols = data.shape[1];
    const whole = isRowSource(data) ? undefined : data;
    this.frame = frame;
    this.words = bits ? recordWords(axes?.shape[1] ?? cols, bits) : 0;
    const rowCost = panels ? 4 * this.words * CODE_BYTE_COST : readRowCost(cols);
    const threads = whole ? request.threads : FILE_THREADS;
    this.split = split([segmentRows, cols], queries.shape[0], { ...request, threads }, bits, rowCost);
    const { blockRows, shards } = this.split;
    this.sharding = { queries, request, blockRows, shards, heaps: shardHeaps(request, shards), whole };
    this.stepRows =
      TILE * Math.ceil((shards * LONGEST_CHUNK) / (blockRows * pairCost(cols, bits) + rowCost) / TILE);
  }

  *scan(segment: NDArray, segmentStart: number): Plan<Found[]> {
    const { searcher, sharding, stepRows } = this;
    const { checked, bits, axes, list } = searcher;
    const { request } = sharding;
    const { blocks, shards, cost } = this.split;
    const [rows, segmentRows] = list ? [list.count, list.count] : [searcher.data.shape[0], segment.shape[0]];
    const done = (row: number): number => request.from + ((request.to - request.from) * row) / rows;
    const found: Found[][] = [];
    this.frame ??= bits && (yield* chooseFrame(segment, request.metric));
    for (let start = 0; start < segmentRows; start += stepRows) {
      const count = Math.min(stepRows, segmentRows - start);
      const first = segmentStart + start;
      const args: ScanArgs = {
        data: list ? segment : rowRange(segment, start, count),
        list: list && { rows: list.rows.subarray(start), count },
        firstRow: list ? 0 : first,
        checked,
        frame: this.frame,
        bits,
        panels: searcher.panels?.subarray(start * this.words),
        axes,
        sharding,
        isFirst: first === 0,
        isLast: first + count === rows,
      };
      const progress = { stage: 'search', from: done(first), to: done(first + count) };
      const options = { chunks: blocks * shards, cost: (cost * count) / this.segmentRows, progress };
      found.push(allOf(yield* step(scanTask, args, options)));
    }
    return allOf(found);
  }
}

export function* scanSearch(searcher: ScanSearcher, queries: NDArray, request: Request): Plan<Found[]> {
  const segments = new Segments(searcher.data);
  const run = new ScanRun(searcher, queries, request, searcher.list?.count ?? segments.length);
  const found = yield* segments.eachBlock((segment, start) => run.scan(segment, start));
  yield* mergeShards(run.sharding);
  return allOf(found);
}
