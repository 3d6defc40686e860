// What both sides are asked to solve, and their answers.
import * as nd from 'ndshare';
import { formatCount } from '../harness/index.js';

export type Matrix = nd.NDArray<'float32' | 'float64' | 'uint8'>;

export interface Search {
  readonly task: 'knn' | 'one by one';
  readonly data: Matrix;
  readonly queries: Matrix;
  readonly k: number;
  readonly metric: 'euclidean' | 'cosine';
}

export interface Clustering {
  readonly task: 'kmeans';
  readonly data: Matrix;
  readonly k: number;
  /** The starting centres, or how to choose them; k-means++ by default. */
  readonly init?: Matrix | 'k-means||';
  readonly maxIterations: number;
  readonly tolerance: number;
}

export type Problem = Search | Clustering;

export interface Neighbours {
  readonly indices: Int32Array;
  readonly distances: Float64Array;
}

export interface Clusters {
  readonly labels: Int32Array;
  readonly centroids: Float64Array;
  readonly inertia: number;
  readonly iterations: number;
  readonly converged: boolean;
}

export type Answer = Neighbours | Clusters;

/** Lloyd's iterations from the first `k` different rows, so that no cluster starts empty. */
export function lloyd(data: Matrix, k: number, maxIterations: number): Clustering {
  const firsts = new Map<string, number>();
  for (let row = 0; row < data.shape[0] && firsts.size < k; row++) {
    const key = `${data.slice(`${row}`).toArray()}`;
    if (!firsts.has(key)) firsts.set(key, row);
  }
  const init = firsts.size < k ? data.slice(`:${k}`) : nd.take(data, [...firsts.values()], { axis: 0 });
  return { task: 'kmeans', data, k, init, maxIterations, tolerance: 0 };
}

/** Only the neighbours of every so many queries travel between processes to be checked. */
export function checkedStep({ data, queries, k }: Search): number {
  const count = Math.max(100, 5e6 / (k * (data.shape[1] + 50)));
  return Math.ceil(queries.shape[0] / count);
}

/** The problem that those answers are to. */
export function checkedPart(problem: Problem): Problem {
  if (problem.task === 'kmeans') return problem;
  return { ...problem, queries: problem.queries.slice(`::${checkedStep(problem)}`).copy() };
}

export function describe(problem: Problem): string {
  const { data, k } = problem;
  const queries = problem.task === 'kmeans' ? '' : `${formatCount(problem.queries.shape[0])} queries, `;
  return `${data.shape.map(formatCount).join(' × ')} ${data.dtype}, ${queries}k = ${formatCount(k)}`;
}

/** The size of a record's arrays. */
export function bytesIn(record: object): number {
  const bytes = (value: unknown): number => {
    if (nd.isNDArray(value)) return value.size * value.data.BYTES_PER_ELEMENT;
    return ArrayBuffer.isView(value) ? value.byteLength : 0;
  };
  return Object.values(record).reduce((sum, value) => sum + bytes(value), 0);
}
