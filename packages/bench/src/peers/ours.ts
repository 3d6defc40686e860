// ndshare's side of a case. It runs in a child process, for the back end and the memory figures.
import { createHash } from 'node:crypto';
import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import { memoryDuring, type Stashed, time, unstash } from '../harness/index.js';
import { warmPool } from '../harness/pool.js';
import { longestStall } from '../harness/stall.js';
import { allowedPoolMs } from './limits.js';
import { type Answer, bytesIn, checkedStep, type Problem, type Search } from './problem.js';

/** After a first call, both sides repeat for three times as long within these bounds, and keep the best. */
export interface Repeats {
  readonly leastMs: number;
  readonly mostMs: number;
  /** A first call that takes longer is not repeated. */
  readonly onceOverMs: number;
}

/** Memory and stalls are those of the first call, which is the coldest. */
export interface OurFigures {
  readonly ms: number;
  /** The time without the pool, if it was asked for. */
  readonly inlineMs?: number;
  readonly stallMs: number;
  readonly peakBytes: number;
  /** Beyond inputs and outputs. */
  readonly workingBytes: number;
}

interface Measurement extends OurFigures {
  /** To the problem's `checkedPart`. */
  readonly answer: Answer;
  /** Of the whole answer's bits: the pool's, and then the calling thread's. */
  readonly digests: readonly string[];
}

type Solve = () => Promise<Answer>;

async function bestMs(call: Solve, firstMs: number, repeats: Repeats): Promise<number> {
  if (firstMs >= repeats.onceOverMs) return firstMs;
  const budgetMs = Math.min(Math.max(3 * firstMs, repeats.leastMs), repeats.mostMs);
  return Math.min(firstMs, (await time(call, { runs: 1, budgetMs, warmups: 0 })).minMs);
}

/** The elements of a contiguous array. */
function flat<D extends nd.DType>({ data, offset, size }: nd.NDArray<D>): nd.NDArray<D>['data'] {
  return data.subarray(offset, offset + size) as typeof data;
}

function oneByOne(driver: Pool | typeof nd, { data, queries, k, metric }: Search): Solve {
  const index = nd.knnIndex(data, { metric });
  const count = queries.shape[0];
  const answer = { indices: new Int32Array(count * k), distances: new Float64Array(count * k) };
  return async () => {
    for (let query = 0; query < count; query++) {
      const { indices, distances } = await driver.knn(index, queries.slice(`${query}:${query + 1}`), { k });
      answer.indices.set(flat(indices), query * k);
      answer.distances.set(flat(distances), query * k);
    }
    return answer;
  };
}

function solver(driver: Pool | typeof nd, problem: Problem): Solve {
  if (problem.task === 'kmeans') {
    const { data, k, init, maxIterations, tolerance } = problem;
    const options = { k, init, maxIterations, tolerance, seed: 0 };
    return async () => {
      const { labels, centroids, inertia, iterations, converged } = await driver.kmeans(data, options);
      return { labels: flat(labels), centroids: flat(centroids), inertia, iterations, converged };
    };
  }
  if (problem.task === 'one by one') return oneByOne(driver, problem);
  const { data, queries, k, metric } = problem;
  return async () => {
    const { indices, distances } = await driver.knn(data, queries, { k, metric });
    return { indices: flat(indices), distances: flat(distances) };
  };
}

function digest(answer: Answer): string {
  const hash = createHash('sha1');
  for (const value of Object.values(answer))
    hash.update(ArrayBuffer.isView(value) ? (value as Int32Array) : `${value}`);
  return hash.digest('hex');
}

/** A copy, since shared memory cannot be sent to another process. */
function toCheck(problem: Problem, answer: Answer): Answer {
  if ('labels' in answer)
    return { ...answer, labels: answer.labels.slice(), centroids: answer.centroids.slice() };
  const step = checkedStep(problem as Search);
  const some = (values: Int32Array | Float64Array): nd.NDArray =>
    nd.asarray(values).reshape([-1, problem.k]).slice(`::${step}`).copy();
  return {
    indices: flat(some(answer.indices)).slice() as Int32Array,
    distances: flat(some(answer.distances)).slice() as Float64Array,
  };
}

async function firstCall(solve: Solve): Promise<{ answer: Answer; ms: number; stallMs: number }> {
  let answer!: Answer;
  const start = performance.now();
  const stallMs = await longestStall(async () => {
    answer = await solve();
  });
  return { answer, stallMs, ms: performance.now() - start };
}

interface Request {
  readonly stashed: Stashed<Problem>;
  readonly workers: number;
  readonly repeats: Repeats;
  /** Also time the calling thread alone, if the pool takes less than this. */
  readonly inlineUnderMs: number;
}

let pool: Pool | undefined;

export async function measureOurs({
  stashed,
  workers,
  repeats,
  inlineUnderMs,
}: Request): Promise<Measurement> {
  pool ??= await warmPool(workers);
  const problem = unstash<Problem>(stashed);
  const pooled = solver(pool, problem);
  // Earlier cases' garbage would otherwise be freed during the call, and hide what it adds.
  globalThis.gc?.();
  let first!: Awaited<ReturnType<typeof firstCall>>;
  const { peakBytes, addedBytes } = await memoryDuring(async () => {
    first = await firstCall(pooled);
  });
  const measured = {
    ...{ peakBytes, stallMs: first.stallMs, workingBytes: Math.max(0, addedBytes - bytesIn(first.answer)) },
    ...{ answer: toCheck(problem, first.answer), digests: [digest(first.answer)] },
  };
  let ms = await bestMs(pooled, first.ms, repeats);
  if (ms >= inlineUnderMs) return { ...measured, ms };
  const alone = solver(nd, problem);
  const firstAlone = await firstCall(alone);
  let inlineMs = await bestMs(alone, firstAlone.ms, repeats);
  // One slow spell of the machine should not pass for a slow pool, so both get another turn.
  if (ms > allowedPoolMs(inlineMs)) {
    const again = { ...repeats, onceOverMs: Infinity };
    ms = await bestMs(pooled, ms, again);
    inlineMs = await bestMs(alone, inlineMs, again);
  }
  return { ...measured, ms, inlineMs, digests: [...measured.digests, digest(firstAlone.answer)] };
}
