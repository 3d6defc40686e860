// Brute-force search: every query meets every row, in chunks of a query block and a shard of rows.

import type { NDArray } from '../../core/ndarray.js';
import { defineTask, type Plan, step } from '../../core/plan.js';
import { isRowSource } from '../../core/row-source.js';
import { allocate } from '../../core/storage.js';
import { type Bits, type Frame, firstIndices, recordWords } from '../../kernels/distance-contract.js';
import type { Heaps } from '../../kernels/heap-contract.js';
import type { Metric } from '../../kernels/metrics.js';
import { pairCost, readRowCost } from '../../rows/costs.js';
import { chooseFrame } from '../../rows/frame.js';
import { RowReader, rowRange } from '../../rows/matrix.js';
import { mayUnderflow, rowsDiffer } from '../../rows/range.js';
import { checkValues, filterKernels, quantiseAll, recordsFit } from '../../rows/records.js';
import { chunkScratch } from '../../rows/scratch.js';
import { type DenseSource, Segments } from '../../rows/segments.js';
import type { Allocator } from '../../rows/temporaries.js';
import { type Request, TopK } from '../collector.js';
import { CODE_BYTE_COST, FILE_THREADS, LONGEST_CHUNK, TILE } from '../tuning.js';
import { bitsFor, mostQueries, type Split, split } from './costs.js';
import { scanRows } from './passes.js';
import { project } from './projection.js';
import type { QueryBlock } from './query-block.js';

/** Data made ready for scans. What is not prepared here is done block by block, during each scan. */
export interface ScanSearcher {
  readonly kind: 'scan';
  readonly data: DenseSource;
  readonly checked: boolean;
  readonly frame?: Frame;
  /** The width of codes to start with, if any serve. */
  readonly bits?: Bits;
  /** The codes of all rows, or with `axes` of their projections. */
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
  const projection = frame && queries < Infinity ? yield* project(data, frame, origin, queries) : undefined;
  if (projection)
    return { kind: 'scan', data, checked: true, frame, bits: filterKernels().widths[0], ...projection };
  const panels =
    frame && recordsFit(data, bits)
      ? yield* quantiseAll(data, { frame, bits, asPanels: true }, origin, memory)
      : undefined;
  if (!panels) yield* checkValues(data, origin);
  return { kind: 'scan', data, checked: true, frame, bits, panels };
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
  readonly isLast: boolean;
  /** All the data, unless it is a file. */
  readonly whole?: NDArray;
}

type MergeArgs = Pick<ScanArgs, 'heaps' | 'queries' | 'request' | 'blockRows' | 'whole'>;

const reader = new RowReader();

/** Checks a block's final neighbours. A row that only a shard kept decides nothing, and shards vary with the pool. */
function checkResults({ whole, queries, request }: MergeArgs, first: number, count: number): void {
  if (!whole || !mayUnderflow(whole, queries)) return;
  const rows = reader.range(queries, first, count);
  new TopK(request, first).check(firstIndices(count), true, (row, slot) =>
    rowsDiffer(whole, row, rows, slot),
  );
}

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
    slots: firstIndices(count),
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
  // A file's rows are checked while they are in memory.
  const differs = (row: number, slot: number): boolean =>
    row >= firstRow + start && row < firstRow + end && rowsDiffer(data, row - firstRow, block.queries, slot);
  collector.finish(
    block.slots,
    args.isLast,
    !args.whole && mayUnderflow(data, queries) ? differs : undefined,
  );
  if (args.isLast && shards === 1) checkResults(args, first, count);
});

/** Merges the shards' sorted lists, for a block of queries. */
const mergeTask = defineTask('knn.merge', (args: MergeArgs, chunk): void => {
  const {
    heaps,
    queries,
    request: { out },
    blockRows,
  } = args;
  const { distances, indices, k } = heaps;
  const total = out.indices.length;
  const heads = Array.from({ length: indices.length / total }, () => 0);
  for (let base = chunk * blockRows * k, end = Math.min(base + blockRows * k, total); base < end; base += k) {
    for (let shard = 0; shard < heads.length; shard++) heads[shard] = shard * total + base;
    for (let at = base; at < base + k; at++) {
      let best = 0;
      for (let shard = 1; shard < heads.length; shard++) {
        const a = heads[shard];
        const b = heads[best];
        if (distances[a] < distances[b] || (distances[a] === distances[b] && indices[a] < indices[b]))
          best = shard;
      }
      out.distances[at] = distances[heads[best]];
      out.indices[at] = indices[heads[best]++];
    }
  }
  checkResults(args, chunk * blockRows, Math.min(blockRows, queries.shape[0] - chunk * blockRows));
});

/** One search, over the segments of its data. */
class ScanRun {
  private readonly split: Split;
  private readonly heaps: Heaps;
  private readonly words: number;
  private readonly stepRows: number;
  private readonly whole: NDArray | undefined;
  private frame: Frame | undefined;

  constructor(
    private readonly searcher: ScanSearcher,
    private readonly queries: NDArray,
    private readonly request: Request,
    private readonly segmentRows: number,
  ) {
    const { data, frame, bits, panels, axes } = searcher;
    const [cols, { out }] = [data.shape[1], request];
    this.frame = frame;
    this.whole = isRowSource(data) ? undefined : data;
    this.words = bits ? recordWords(axes?.shape[1] ?? cols, bits) : 0;
    const rowCost = panels ? 4 * this.words * CODE_BYTE_COST : readRowCost(cols);
    const threads = this.whole ? request.threads : FILE_THREADS;
    this.split = split([segmentRows, cols], queries.shape[0], { ...request, threads }, bits, rowCost);
    const { blockRows, shards } = this.split;
    const entries = shards * out.indices.length;
    this.heaps =
      shards === 1
        ? out
        : { distances: allocate('float64', entries), indices: allocate('int32', entries), k: out.k };
    this.stepRows =
      TILE * Math.ceil((shards * LONGEST_CHUNK) / (blockRows * pairCost(cols, bits) + rowCost) / TILE);
  }

  *scan(segment: NDArray, segmentStart: number): Plan<void> {
    const { searcher, queries, request, heaps, stepRows } = this;
    const { checked, bits, axes } = searcher;
    const { blockRows, blocks, shards, cost } = this.split;
    const [rows] = searcher.data.shape;
    const done = (row: number): number => request.from + ((request.to - request.from) * row) / rows;
    this.frame ??= bits && (yield* chooseFrame(segment, request.metric));
    for (let start = 0; start < segment.shape[0]; start += stepRows) {
      const count = Math.min(stepRows, segment.shape[0] - start);
      const firstRow = segmentStart + start;
      const data = rowRange(segment, start, count);
      const panels = searcher.panels?.subarray(start * this.words);
      const isLast = firstRow + count === rows;
      yield* step(
        scanTask,
        {
          data,
          firstRow,
          checked,
          frame: this.frame,
          bits,
          panels,
          axes,
          queries,
          request,
          blockRows,
          shards,
          heaps,
          isLast,
          whole: this.whole,
        },
        {
          chunks: blocks * shards,
          cost: (cost * count) / this.segmentRows,
          progress: { stage: 'search', from: done(firstRow), to: done(firstRow + count) },
        },
      );
    }
  }

  *merge(): Plan<void> {
    const {
      heaps,
      queries,
      request,
      whole,
      split: { blockRows, blocks, shards },
    } = this;
    const options = { chunks: blocks, cost: 4 * heaps.indices.length };
    if (shards > 1) yield* step(mergeTask, { heaps, queries, request, blockRows, whole }, options);
  }
}

export function* scanSearch(searcher: ScanSearcher, queries: NDArray, request: Request): Plan<void> {
  const segments = new Segments(searcher.data);
  const run = new ScanRun(searcher, queries, request, segments.length);
  yield* segments.eachBlock((segment, start) => run.scan(segment, start));
  yield* run.merge();
}
