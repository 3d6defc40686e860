// Draws the sweep's cells. A cell depends only on the seed and its number.
import * as nd from 'ndshare';
import { COLOURS, FASHION, GLOVE, POSTAL_CODES, type RealTable, SENTENCES } from '../data/real.js';
import type { Matrix, Search } from '../peers/problem.js';

export interface Shape {
  readonly number: number;
  readonly task: 'kmeans' | 'knn';
  /** 'clusters', 'noise', or the name of a real table. */
  readonly data: string;
  readonly dtype: Matrix['dtype'];
  readonly metric: Search['metric'];
  readonly rows: number;
  readonly columns: number;
  /** 0 for k-means. */
  readonly queries: number;
  readonly k: number;
  /** Seeds the cell's data. */
  readonly dataSeed: number;
}

export const REAL_TABLES: readonly RealTable[] = [POSTAL_CODES, GLOVE, COLOURS, SENTENCES, FASHION];
export const ITERATIONS = 20;
const MAX_PEER_NS = 2e9;
const MAX_BYTES = 1e9;
const BYTES = { uint8: 1, float32: 4, float64: 8 };

export function logUniform(random: nd.Rng, least: number, most: number): number {
  return Math.floor(least * ((most + 1) / least) ** random.random());
}

/** About what the fastest peer takes on two cores. It is fixed, so that a seed is the same cells anywhere. */
function peerNs({ task, rows, columns, queries, k }: Shape): number {
  const pair = 0.014 * columns + 0.4;
  if (task === 'kmeans') return (ITERATIONS + 1) * rows * (k * pair + 0.5 * columns + 6);
  const scan = rows * (queries * pair + columns) + 25 * queries * k * (1 + Math.log(rows / k));
  const tree = 12 * rows * Math.log2(rows) + queries * (300 + 80 * k) * 1.5 ** (columns - 1);
  return Math.min(scan, tree);
}

function fits(shape: Shape, table: RealTable | undefined): boolean {
  const { rows, columns, queries, k, dtype, metric } = shape;
  const bytes = (rows + queries) * columns * BYTES[dtype] + queries * k * 12;
  // In one column every cosine is 1 or -1.
  const isSensible = 2 * k <= rows && (metric !== 'cosine' || columns > 1);
  return (
    isSensible &&
    rows + queries <= (table?.rows ?? Infinity) &&
    bytes <= MAX_BYTES &&
    peerNs(shape) <= MAX_PEER_NS
  );
}

/** Odd cells are k-means and even ones k-NN. Each task takes clusters, noise and a real table in turn. */
export function drawShape(seed: number, number: number): Shape {
  const seeds = nd.rng(seed).integers(0, 2 ** 31 - 1, 2 * number + 1).data;
  const random = nd.rng(seeds[2 * number]);
  const task = number % 2 ? 'kmeans' : 'knn';
  const turn = Math.floor((number - 1) / 2);
  const table =
    turn % 3 === 2 ? REAL_TABLES[((seeds[0] % 1000) + (turn - 2) / 3) % REAL_TABLES.length] : undefined;
  const float = random.random() < 0.5 ? 'float32' : 'float64';
  const fixed = {
    ...({ number, task, dataSeed: seeds[2 * number - 1] } as const),
    data: table?.name ?? (turn % 3 ? 'noise' : 'clusters'),
    dtype: table?.dtype === 'uint8' ? 'uint8' : float,
    metric: task === 'knn' && random.random() < 0.5 ? 'cosine' : 'euclidean',
  } as const;
  for (;;) {
    const shape = {
      ...fixed,
      rows: logUniform(random, 1000, 2_000_000),
      columns: table?.columns ?? logUniform(random, 1, 1536),
      queries: task === 'knn' ? logUniform(random, 10, 100_000) : 0,
      k: task === 'knn' ? logUniform(random, 1, 1000) : logUniform(random, 2, 4096),
    };
    if (fits(shape, table)) return shape;
  }
}

/** The words that a filter can match. */
export function nameOf({ task, data, dtype, metric }: Shape): string {
  return [task, data, dtype, ...(task === 'knn' ? [metric] : [])].join(' ');
}
