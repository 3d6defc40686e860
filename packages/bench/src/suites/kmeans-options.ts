// Weighted and cosine k-means beside plain k-means.
import * as nd from 'ndshare';
import { GLOVE, POSTAL_CODES, SENTENCES } from '../data/real.js';
import { type Cell, type Context, formatMs, formatRatio, inChild, type Report } from '../harness/index.js';
import { warmPool } from '../harness/pool.js';
import { blobs, gaussian, type Source } from '../peers/data.js';

const ITERATIONS = 20;
const ROUNDS = 7;
const TARGET = 1.2;

const firstRows =
  (table: { load: Source }, count: number): Source =>
  async () =>
    (await table.load()).slice(`:${count}`);

const CASES: Readonly<Record<string, readonly [Source, k: number]>> = {
  sentences: [firstRows(SENTENCES, 50_000), 100],
  glove: [firstRows(GLOVE, 100_000), 256],
  few: [firstRows(SENTENCES, 50_000), 8],
  blobs: [blobs(100_000, 32, 80), 50],
  narrow: [gaussian(200_000, 8), 10],
  postal: [() => POSTAL_CODES.load(), 50],
  small: [gaussian(1000, 16), 5],
};

interface Outcome {
  readonly shape: readonly number[];
  readonly plainMs: number;
  readonly weighted: number;
  readonly cosine: number;
}

export async function timeCase([name, workers]: [string, number]): Promise<Outcome> {
  const [source, k] = CASES[name];
  const points = await source();
  const units = points.divide(nd.norm(points, { axis: 1, keepdims: true }));
  const weights = nd.rng(1).random([points.shape[0]]).add(0.1);
  const pool = await warmPool(workers);
  const calls = [[points], [points, { weights }], [units], [points, { metric: 'cosine' }]] as const;
  const times = calls.map((): number[] => []);
  // The calls take turns, so that a drift in the machine's speed meets all alike. Each round has its own seed.
  for (let seed = 0; seed <= ROUNDS; seed++) {
    for (const [i, [rows, options]] of calls.entries()) {
      const start = performance.now();
      let count = 0;
      for (; performance.now() - start < 50; count++)
        await pool.kmeans(rows, { k, seed, maxIterations: ITERATIONS, tolerance: 0, ...options });
      if (seed > 0) times[i].push((performance.now() - start) / count);
    }
  }
  const ratio = (over: number, under: number): number =>
    Number(nd.median(nd.divide(times[over], times[under])));
  return {
    shape: points.shape,
    plainMs: Number(nd.median(times[0])),
    weighted: ratio(1, 0),
    cosine: ratio(3, 2),
  };
}

export default async function run({ wants, backends, workers }: Context): Promise<Report> {
  const rows: Cell[][] = [];
  const marked = (ratio: number): string => `${formatRatio(ratio)}${ratio > TARGET ? ' (missed)' : ''}`;
  for (const backend of backends) {
    for (const name of Object.keys(CASES).filter(wants)) {
      const { result } = await inChild(import.meta.url, timeCase, [name, workers], { backend });
      const { shape, plainMs, weighted, cosine } = result;
      rows.push([
        `${name}, ${shape.join(' × ')}, k = ${CASES[name][1]}`,
        backend,
        formatMs(plainMs),
        marked(weighted),
        marked(cosine),
      ]);
    }
  }
  const caption = `k-means++ and up to ${ITERATIONS} iterations on ${workers} workers; medians over ${ROUNDS} seeds. Times are against plain k-means, for cosine on rows that were scaled to length 1 beforehand. The target is at most ${TARGET}×.`;
  return { tables: [{ caption, columns: ['case', 'back end', 'plain', 'weighted', 'cosine'], rows }] };
}
