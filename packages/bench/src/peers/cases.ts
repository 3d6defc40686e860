import { type BackendName, FAISS, type PythonModule, SCIPY, SKLEARN } from '../harness/index.js';
import * as data from './data.js';

export interface Peer {
  readonly label: string;
  readonly needs: PythonModule;
  /** It starts its own threads, each of which must keep BLAS to itself. */
  readonly ownThreads?: boolean;
}

/** The peers, by the name of their function in python/peers.py. */
export const PEERS = {
  faiss_tuned: { label: 'faiss', needs: FAISS, ownThreads: true },
  faiss_default: { label: 'faiss, default settings', needs: FAISS },
  faiss_one_by_one: { label: 'faiss IndexFlatIP', needs: FAISS },
  faiss_kmeans: { label: 'faiss', needs: FAISS },
  sklearn_brute: { label: 'scikit-learn', needs: SKLEARN },
  sklearn_predict: { label: 'scikit-learn', needs: SKLEARN },
  sklearn_lloyd: { label: 'scikit-learn', needs: SKLEARN },
  sklearn_elkan: { label: 'scikit-learn, Elkan', needs: SKLEARN },
  scipy_tree: { label: 'SciPy cKDTree', needs: SCIPY },
} satisfies Record<string, Peer>;

export interface Search {
  readonly task: 'knn' | 'one by one';
  readonly data: data.Matrix;
  readonly queries: data.Matrix;
  readonly k: number;
  readonly metric: 'euclidean' | 'cosine';
}

export interface Clustering {
  readonly task: 'kmeans';
  readonly data: data.Matrix;
  readonly k: number;
  /** The starting centres; k-means++ if there are none. */
  readonly init?: data.Matrix;
  readonly maxIterations: number;
  readonly tolerance: number;
}

export type Problem = Search | Clustering;

export interface Case {
  readonly name: string;
  readonly group: 'main' | 'hard' | 'growth';
  readonly load: () => Problem;
  readonly peers: readonly (keyof typeof PEERS)[];
  /** The least speed, relative to the fastest peer. The native one assumes AVX-512 VNNI. */
  readonly targets: Partial<Record<BackendName, number>>;
}

/** The first `rows` rows are the data, and the last `count` the queries. */
const search = (source: data.Source, rows: number, count: number, k: number) => (): Search => {
  const all = source();
  return {
    task: 'knn',
    data: all.slice(`:${rows}`),
    queries: all.slice(`-${count}:`),
    k,
    metric: 'euclidean',
  };
};

/** Twenty iterations from the first `k` rows. */
const lloyd = (source: data.Source, rows: number, k: number) => (): Clustering => {
  const all = source();
  const init = all.slice(`:${k}`);
  return { task: 'kmeans', data: all.slice(`:${rows}`), k, init, maxIterations: 20, tolerance: 0 };
};

const main = (
  name: string,
  load: Case['load'],
  peers: Case['peers'],
  native: number,
  wasm: number,
): Case => ({
  name,
  group: 'main',
  load,
  peers,
  targets: { native, wasm },
});

const TRAIN = data.FASHION_TRAIN_ROWS;
const BRUTE_FORCE = ['faiss_tuned', 'faiss_default', 'sklearn_brute'] as const;
const CUBE = data.uniform(1_100_000, 3);
const BLOBS = data.blobs(1_000_000, 16, 100);

const MAIN: Case[] = [
  main('k-NN, Fashion-MNIST raw', search(data.fashion, TRAIN, 10_000, 5), BRUTE_FORCE, 4, 1),
  main(
    'k-NN, Fashion-MNIST standardised',
    search(data.standardFashion, TRAIN, 10_000, 5),
    BRUTE_FORCE,
    3,
    0.8,
  ),
  main('k-NN, Gaussian', search(data.gaussian(110_000, 128), 100_000, 10_000, 10), BRUTE_FORCE, 4, 1.2),
  main('k-NN, uniform 3-D', search(CUBE, 1_000_000, 100_000, 5), ['scipy_tree'], 1.5, 1.2),
  main(
    'one query at a time, cosine',
    () => ({
      ...search(data.unitVectors(100_100, 384), 100_000, 100, 10)(),
      task: 'one by one',
      metric: 'cosine',
    }),
    ['faiss_one_by_one'],
    2,
    1,
  ),
  ...[1, 30, 300, 1000].map((columns) =>
    main(
      `nearest centroid, ${columns}-D`,
      search(data.uniform(20_250, columns), 250, 20_000, 1),
      columns === 1 ? ['sklearn_predict', 'scipy_tree'] : ['sklearn_predict'],
      1.5,
      0.6,
    ),
  ),
  main(
    'k-means, Fashion-MNIST, k = 250',
    lloyd(data.fashion, TRAIN, 250),
    ['sklearn_lloyd', 'faiss_kmeans'],
    3,
    1,
  ),
  main(
    'k-means, Fashion-MNIST, k = 10',
    lloyd(data.fashion, TRAIN, 10),
    ['sklearn_lloyd', 'sklearn_elkan', 'faiss_kmeans'],
    2,
    1,
  ),
  main(
    'k-means++, blobs',
    () => ({ task: 'kmeans', data: BLOBS(), k: 100, maxIterations: 300, tolerance: 1e-4 }),
    ['sklearn_lloyd'],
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
      peers: ['faiss_tuned', 'sklearn_brute'],
    },
    {
      ...shared,
      name: `hard clustering, ${spoiler}`,
      load: lloyd(source, 50_000, 100),
      peers: ['sklearn_lloyd', 'sklearn_elkan'],
    },
  ];
});

function tenfold(name: string, rows: number, load: (rows: number) => Case['load']): [Case, Case] {
  const sized = (count: number): Case => ({
    name: `growth, ${name}, ${count.toLocaleString('en-US')} rows`,
    group: 'growth',
    load: load(count),
    peers: [],
    targets: {},
  });
  return [sized(rows), sized(10 * rows)];
}

/** Pairs of cases that differ only in having ten times the rows. */
export const GROWTH: readonly [Case, Case][] = [
  tenfold('128-D search', 50_000, (rows) => search(data.gaussian(502_000, 128), rows, 2000, 10)),
  tenfold('3-D search', 100_000, (rows) => search(CUBE, rows, 100_000, 5)),
  tenfold('16-D clustering', 100_000, (rows) => lloyd(BLOBS, rows, 100)),
];

export const CASES: readonly Case[] = [...MAIN, ...HARD, ...GROWTH.flat()];
