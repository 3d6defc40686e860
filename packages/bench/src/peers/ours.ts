// ndshare's side of a case. It runs in a process of its own, for the back end and the memory figures.
import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import { type MemoryUse, memoryDuring, time } from '../harness/index.js';
import { warmPool } from '../harness/pool.js';
import { longestStall } from '../harness/stall.js';
import { CASES, type Problem, type Search } from './cases.js';

export interface Neighbours {
  readonly indices: Int32Array;
  readonly distances: Float64Array;
}

export interface Clusters {
  readonly labels: Int32Array;
  readonly centroids: Float64Array;
  readonly inertia: number;
  readonly iterations: number;
}

export type Answer = Neighbours | Clusters;

export interface Measurement extends MemoryUse {
  readonly ms: number;
  readonly stallMs: number;
  readonly answer: Answer;
}

/** After a first call, both sides repeat for three times as long within these bounds, and keep the best. */
export interface Repeats {
  readonly leastMs: number;
  readonly mostMs: number;
  /** A first call that takes longer is not repeated. */
  readonly onceOverMs: number;
}

async function bestMs(call: () => unknown, firstMs: number, repeats: Repeats): Promise<number> {
  if (firstMs >= repeats.onceOverMs) return firstMs;
  const budgetMs = Math.min(Math.max(3 * firstMs, repeats.leastMs), repeats.mostMs);
  return Math.min(firstMs, (await time(call, { runs: 1, budgetMs, warmups: 0 })).minMs);
}

/** The elements of a contiguous array. */
function flat<D extends nd.DType>({ data, offset, size }: nd.NDArray<D>): nd.NDArray<D>['data'] {
  return data.subarray(offset, offset + size) as typeof data;
}

function oneByOne(pool: Pool, { data, queries, k, metric }: Search): () => Promise<Answer> {
  const index = nd.knnIndex(data, { metric });
  const count = queries.shape[0];
  const answer = { indices: new Int32Array(count * k), distances: new Float64Array(count * k) };
  return async () => {
    for (let query = 0; query < count; query++) {
      const { indices, distances } = await pool.knn(index, queries.slice(`${query}:${query + 1}`), { k });
      answer.indices.set(flat(indices), query * k);
      answer.distances.set(flat(distances), query * k);
    }
    return answer;
  };
}

function solver(pool: Pool, problem: Problem): () => Promise<Answer> {
  if (problem.task === 'kmeans') {
    const { data, k, init, maxIterations, tolerance } = problem;
    const options = { k, init, maxIterations, tolerance, seed: 0 };
    return async () => {
      const { labels, centroids, inertia, iterations } = await pool.kmeans(data, options);
      return { labels: flat(labels), centroids: flat(centroids), inertia, iterations };
    };
  }
  if (problem.task === 'one by one') return oneByOne(pool, problem);
  const { data, queries, k, metric } = problem;
  return async () => {
    const { indices, distances } = await pool.knn(data, queries, { k, metric });
    return { indices: flat(indices), distances: flat(distances) };
  };
}

/** Shared memory cannot be sent to another process. */
function unshared(answer: Answer): Answer {
  const entries = Object.entries(answer).map(([key, value]) => [key, value.slice?.() ?? value]);
  return Object.fromEntries(entries);
}

interface Request {
  readonly name: string;
  readonly workers: number;
  readonly repeats: Repeats;
}

/** Memory and stalls are those of the first call, which is the coldest. */
export async function measureOurs({ name, workers, repeats }: Request): Promise<Measurement> {
  const problem = CASES.filter((known) => known.name === name)[0].load();
  const solve = solver(await warmPool(workers), problem);
  let answer!: Answer;
  let [firstMs, stallMs] = [0, 0];
  const memory = await memoryDuring(async () => {
    const start = performance.now();
    stallMs = await longestStall(async () => {
      answer = await solve();
    });
    firstMs = performance.now() - start;
  });
  return { ...memory, stallMs, answer: unshared(answer), ms: await bestMs(solve, firstMs, repeats) };
}
