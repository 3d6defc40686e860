import type { BackendName } from '../harness/index.js';
import * as data from './data.js';
import { type Clustering, lloyd, type Problem, type Search } from './problem.js';

export interface Case {
  readonly name: string;
  readonly group: 'main' | 'hard' | 'growth';
  readonly load: () => Promise<Problem>;
  /** The least speed, relative to the fastest peer. The native one assumes AVX-512 VNNI. */
  readonly targets: Partial<Record<BackendName, number>>;
}

/** The first `rows` rows are the data, and the last `count` the queries. */
const search = (source: data.Source, rows: number, count: number, k: number) => async (): Promise<Search> => {
  const all = await source();
  return {
    task: 'knn',
    data: all.slice(`:${rows}`),
    queries: all.slice(`-${count}:`),
    k,
    metric: 'euclidean',
  };
};

const clustering = (source: data.Source, rows: number, k: number) => async (): Promise<Clustering> =>
  lloyd((await source()).slice(`:${rows}`), k, 20);

const main = (name: string, load: Case['load'], native: number, wasm: number): Case => ({
  name,
  group: 'main',
  load,
  targets: { native, wasm },
});

const TRAIN = data.FASHION_TRAIN_ROWS;
const CUBE = data.uniform(1_100_000, 3);
const BLOBS = data.blobs(1_000_000, 16, 100);

const MAIN: Case[] = [
  main('k-NN, Fashion-MNIST raw', search(data.fashion, TRAIN, 10_000, 5), 4, 1),
  main(
    'k-NN, Fashion-MNIST standardised',
    search(data.standardFashion, TRAIN, 10_000, 5),

    3,
    0.8,
  ),
  main('k-NN, Gaussian', search(data.gaussian(110_000, 128), 100_000, 10_000, 10), 4, 1.2),
  main('k-NN, uniform 3-D', search(CUBE, 1_000_000, 100_000, 5), 1.5, 1.2),
  main(
    'one query at a time, cosine',
    async () => ({
      ...(await search(data.unitVectors(100_100, 384), 100_000, 100, 10)()),
      task: 'one by one',
      metric: 'cosine',
    }),

    2,
    1,
  ),
  ...[1, 30, 300, 1000].map((columns) =>
    main(`nearest centroid, ${columns}-D`, search(data.uniform(20_250, columns), 250, 20_000, 1), 1.5, 0.6),
  ),
  main(
    'k-means, Fashion-MNIST, k = 250',
    clustering(data.fashion, TRAIN, 250),

    3,
    1,
  ),
  main(
    'k-means, Fashion-MNIST, k = 10',
    clustering(data.fashion, TRAIN, 10),

    2,
    1,
  ),
  main(
    'k-means++, blobs',
    async () => ({ task: 'kmeans', data: await BLOBS(), k: 100, maxIterations: 300, tolerance: 1e-4 }),

    3,
    1.5,
  ),
];

const HARD: Case[] = Object.keys(data.SPOILERS).flatMap((spoiler): Case[] => {
  const source = data.spoilt(spoiler, 54_000, 128);
  const shared = { group: 'hard', targets: { native: 0.5 } } as const;
  return [
    {
      ...shared,
      name: `hard search, ${spoiler}`,
      load: search(source, 50_000, 4000, 10),
    },
    {
      ...shared,
      name: `hard clustering, ${spoiler}`,
      load: clustering(source, 50_000, 100),
    },
  ];
});

function tenfold(name: string, rows: number, load: (rows: number) => Case['load']): [Case, Case] {
  const sized = (count: number): Case => ({
    name: `growth, ${name}, ${count.toLocaleString('en-US')} rows`,
    group: 'growth',
    load: load(count),
    targets: {},
  });
  return [sized(rows), sized(10 * rows)];
}

/** Pairs of cases that differ only in having ten times the rows. */
export const GROWTH: readonly [Case, Case][] = [
  tenfold('128-D search', 50_000, (rows) => search(data.gaussian(502_000, 128), rows, 2000, 10)),
  tenfold('3-D search', 100_000, (rows) => search(CUBE, rows, 100_000, 5)),
  tenfold('16-D clustering', 100_000, (rows) => clustering(BLOBS, rows, 100)),
];

export const CASES: readonly Case[] = [...MAIN, ...HARD, ...GROWTH.flat()];
