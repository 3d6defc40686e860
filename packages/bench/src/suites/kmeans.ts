// k-means beside the JavaScript libraries, from the same start.
import { createRequire } from 'node:module';
import { kmeans as mlKmeans } from 'ml-kmeans';
import * as nd from 'ndshare';
import {
  type Cell,
  type Context,
  formatMs,
  formatTarget,
  inChild,
  type Report,
  time,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';

const K = 250;
const ITERATIONS = 20;
const TARGET = 20;

type Solver = (points: number[][], init: number[][]) => number[][];

const PEERS: Readonly<Record<string, Solver>> = {
  'ml-kmeans': (points, initialization) =>
    mlKmeans(points, K, { initialization, maxIterations: ITERATIONS, tolerance: 0 }).centroids,
  skmeans: (points, init) => createRequire(import.meta.url)('skmeans')(points, K, init, ITERATIONS).centroids,
};

interface Outcome {
  readonly ms: number;
  readonly centroids: number[];
}

const makePoints = (): nd.NDArray<'float64'> => nd.rng(1).random([20_000, 30]);

export async function timePeer(name: string): Promise<Outcome> {
  const points = makePoints().toArray() as number[][];
  let centroids: number[][] = [];
  const solve = (): void => {
    centroids = PEERS[name](points, structuredClone(points.slice(0, K)));
  };
  const { minMs } = await time(solve, { runs: 2, warmups: 0 });
  return { ms: minMs, centroids: centroids.flat() };
}

export async function timeOurs(workers: number): Promise<Outcome> {
  const points = makePoints();
  const options = { k: K, init: points.slice(`:${K}`), maxIterations: ITERATIONS, tolerance: 0 };
  const pool = await warmPool(workers);
  const { centroids } = await pool.kmeans(points, options);
  const { minMs } = await time(() => pool.kmeans(points, options), { warmups: 0, budgetMs: 500 });
  return { ms: minMs, centroids: (centroids.toArray() as number[][]).flat() };
}

export default async function run({ backends, workers, peers, fail }: Context): Promise<Report> {
  const theirs = new Map<string, Outcome>();
  for (const name of Object.keys(PEERS).filter((peer) => peers.npm(peer))) {
    theirs.set(name, (await inChild(import.meta.url, timePeer, name)).result);
  }
  const rows: Cell[][] = [...theirs].map(([name, { ms }]) => [name, formatMs(ms)]);
  for (const backend of backends) {
    const { result } = await inChild(import.meta.url, timeOurs, workers, { backend });
    const speeds = [...theirs].map(([name, { ms, centroids }]) => {
      const agrees = result.centroids.every((value, at) => Math.abs(value - centroids[at]) < 1e-9);
      if (!agrees) fail(`${backend} and ${name} end on different centroids`);
      return formatTarget(ms / result.ms, TARGET);
    });
    rows.push([`ndshare, ${backend}, ${workers} workers`, formatMs(result.ms), ...speeds]);
  }
  const caption = `20,000 × 30 float64, k = ${K}, ${ITERATIONS} iterations from the same start, ending on the same centroids. The peers use one thread.`;
  const columns = ['library', 'best time', ...[...theirs.keys()].map((name) => `against ${name} (target)`)];
  return { tables: [{ caption, columns, rows }] };
}
