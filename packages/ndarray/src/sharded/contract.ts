// What is asked of a shard. An answer follows from the shard's rows and the request alone: whatever a shard keeps
// between requests only saves time. So it does not matter who answers, or how often.

import { checkInteger, show } from '../core/checks.js';
import type { DType } from '../core/dtype.js';
import { isNDArray, type NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { showShape } from '../core/shape.js';
import type { Metric } from '../kernels/metrics.js';

export type Floats = NDArray<'float64'>;

/** Rows that were given to empty clusters: each row of the shard is followed by its cluster. */
export type Relocated = readonly number[];

/** What a shard adds to the clusters that it changes: parts of `Sums`. */
export interface PartialSums {
  readonly moved: number;
  readonly clusters: NDArray<'int32'>;
  readonly counts: NDArray<'int32'>;
  readonly changes: NDArray<'uint8'>;
  /** A row of rounded totals for each cluster. */
  readonly sums: Floats;
  /** Those from which rounding dropped something, and for each two rows: what it dropped, and the bound on that. */
  readonly inexact: NDArray<'int32'>;
  readonly rests: Floats;
}

interface Call<Request, Answer> {
  readonly request: Request;
  readonly answer: Answer;
}

/** Rows are counted from the shard's first. `k` beside `candidates` is that of the whole run. */
export interface ShardCalls {
  /** Each query's nearest rows. */
  search: Call<
    { queries: NDArray; k: number; metric: Metric },
    { indices: NDArray<'int32'>; distances: Floats }
  >;
  /** The values of some rows. */
  rows: Call<{ rows: readonly number[] }, { values: Floats }>;
  /** The three methods of a `Sampler`. */
  meet: Call<{ candidates: Floats; k: number }, { total: number }>;
  draw: Call<{ candidates: Floats; k: number; targets: readonly number[] }, { values: Floats }>;
  count: Call<{ candidates: Floats; k: number }, { counts: Floats }>;
  /** The moves from the labels under `previous`, after its relocations, to those under `centroids`. */
  assign: Call<{ centroids: Floats; previous?: Floats; relocated: Relocated }, PartialSums>;
  /** The whole sums of some clusters. */
  resum: Call<{ centroids: Floats; relocated: Relocated; clusters: readonly number[] }, PartialSums>;
  /** Up to k rows that lie farthest from their centroids. */
  farthest: Call<{ centroids: Floats }, { rows: number[]; labels: number[]; distances: Floats }>;
  /** The squared distances to one point, added up. */
  spread: Call<{ mean: Floats; k: number }, { total: number }>;
  /** The same to each row's nearest centroid. The labels stay with the shard, in `folder` if there is one. */
  finish: Call<{ centroids: Floats; folder?: string }, { total: number; labels?: NDArray<'int32'> }>;
}

export interface Shards {
  /** Of each shard. */
  readonly rows: readonly number[];
  readonly cols: number;
  /** Asks the shards that have a request. `take` sees each answer once, in any order, and must check it. */
  ask<Kind extends keyof ShardCalls>(
    kind: Kind,
    requests: readonly (ShardCalls[Kind]['request'] | undefined)[],
    take: (answer: ShardCalls[Kind]['answer'], shard: number) => Plan<void> | undefined,
  ): Plan<void>;
}

/** Where a shard keeps things between requests. Any may be gone by the next. */
export interface ShardMemory {
  /** For reading in segments. All shards share it, as fresh memory for each pass would pile up. */
  readonly segmentMemory: ArrayBufferLike[];
  /** Removes it too, so that a request that fails leaves nothing half done. */
  take<Value>(name: string): Value | undefined;
  /** Labels are small and save a pass over the rows, so they may find room where nothing else does. */
  hasRoom(bytes: number, isLabels?: boolean): boolean;
  keep(name: string, value: unknown, bytes: number): void;
}

/** A request for every shard that has rows. */
export function toEach<Request>(
  shards: Shards,
  request: (shard: number) => Request,
): (Request | undefined)[] {
  return shards.rows.map((rows, shard) => (rows > 0 ? request(shard) : undefined));
}

/** Each shard's first row among all, and then the number of all rows. */
export function firstRows({ rows }: Shards): number[] {
  const firsts = [0];
  for (const count of rows) firsts.push(firsts[firsts.length - 1] + count);
  return firsts;
}

// Requests and answers come over a network, so their types are only claims. Their arrays are row-major and whole.

/** An axis of `shape` that is undefined may have any length. */
export function checkArray<D extends DType>(
  name: string,
  value: unknown,
  dtype: D,
  shape: readonly (number | undefined)[],
): NDArray<D> {
  const array = isNDArray(value) ? value : undefined;
  const fits =
    array?.ndim === shape.length && array.shape.every((length, i) => length === (shape[i] ?? length));
  if (fits && array.dtype === dtype) return array as NDArray<D>;
  const found = array ? `${array.dtype} ${showShape(array.shape)}` : show(value);
  throw new TypeError(
    `job: ${name} is ${found}; use ${dtype} [${shape.map((length) => length ?? 'any').join(', ')}]`,
  );
}

export function checkNumbers(name: string, value: unknown): number[] {
  if (Array.isArray(value) && value.every(Number.isFinite)) return value;
  throw new TypeError(`job: ${name} is ${show(value)}; use an array of finite numbers`);
}

/** Whole numbers from 0 up to, but not including, `end`. */
export function checkIndices(name: string, value: unknown, end: number): number[] {
  return checkNumbers(name, value).map((index) => checkInteger('job', `one of ${name}`, index, 0, end - 1));
}
