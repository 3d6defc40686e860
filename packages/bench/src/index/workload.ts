// The rows of an index, and queries that are not among them.
import * as nd from 'ndshare';
import { FASHION, GLOVE, type RealTable, SENTENCES } from '../data/real.js';

export const K = 10;
export const QUERIES = 2000;

export const TABLES: readonly (readonly [RealTable, Workload['metric']])[] = [
  [GLOVE, 'cosine'],
  [FASHION, 'euclidean'],
  [SENTENCES, 'cosine'],
];

export interface Workload {
  readonly name: string;
  readonly metric: 'cosine' | 'euclidean';
  readonly rows: nd.NDArray<'float32'>;
  readonly queries: nd.NDArray<'float32'>;
}

/** Splits a table at random. */
export function holdOut(name: string, table: nd.NDArray, metric: Workload['metric'], seed: number): Workload {
  const all = nd.take(table, nd.rng(seed).permutation(table.shape[0]), { axis: 0 }).astype('float32');
  return { name, metric, rows: all.slice(`${QUERIES}:`), queries: all.slice(`:${QUERIES}`) };
}

/** Its ids are the rows' numbers. */
export function indexOf({ rows, metric }: { rows: nd.NDArray; metric: nd.Metric }): nd.VectorIndex {
  const index = new nd.VectorIndex({ dimensions: rows.shape[1], metric });
  index.add(rows);
  return index;
}

/** The share of the true neighbours that were found. */
export function recallOf(found: readonly ArrayLike<nd.Id>[], truth: readonly nd.Id[][]): number {
  const hits = found.map((ids, query) => Array.from(ids).filter((id) => truth[query].includes(id)).length);
  return hits.reduce((sum, count) => sum + count) / (K * found.length);
}

/** Each row by itself, as a service gets it. */
export function eachRow(matrix: nd.NDArray<'float32'>): Float32Array[] {
  return Array.from({ length: matrix.shape[0] }, (_, row) => matrix.slice(row).toTypedArray());
}
