import type { Suite } from './harness/suite.js';

const suite = (title: string, load: Suite['load']): Suite => ({ title, load });

/** Every suite, by its name on the command line. harness/index.ts shows how to write one. */
export const SUITES: Readonly<Record<string, Suite>> = {
  ops: suite('Everyday operations', () => import('./suites/ops.js')),
  fuse: suite('Fused expressions', () => import('./suites/fuse.js')),
  shape: suite('Joining, indexing and random numbers', () => import('./suites/shape.js')),
  routines: suite('Contractions, covariances, signals and sets', () => import('./suites/routines.js')),
  linalg: suite('Linear algebra', () => import('./suites/linalg.js')),
  sparse: suite('Sparse nearest neighbours', () => import('./suites/sparse.js')),
  kernels: suite('Your own kernels', () => import('./suites/kernels.js')),
  memory: suite('Freeing dropped arrays', () => import('./suites/memory.js')),
  soak: suite('Throws, exits and aborts', () => import('./suites/soak.js')),
  huge: suite('Arrays over 4 GiB', () => import('./suites/huge.js')),
  sweep: suite('The map', () => import('./suites/sweep.js')),
  headline: suite('Headline cases', () => import('./suites/headline.js')),
  index: suite('A vector index', () => import('./suites/index.js')),
  avx2: suite('Without AVX-512', () => import('./suites/avx2.js')),
  release: suite("The release's addon", () => import('./suites/release.js')),
  peers: suite('Against scikit-learn, faiss and SciPy', () => import('./suites/peers.js')),
  scaling: suite('From one worker to all', () => import('./suites/scaling.js')),
  centroid: suite('Nearest centroid against JavaScript loops', () => import('./suites/centroid.js')),
  kmeans: suite('k-means against JavaScript libraries', () => import('./suites/kmeans.js')),
  weighted: suite('Weighted and cosine k-means', () => import('./suites/kmeans-options.js')),
  segmenting: suite('pca and silhouette against scikit-learn', () => import('./suites/segmenting.js')),
  io: suite('Files and growing arrays', () => import('./suites/io.js')),
  distributed: suite('Workers on Redis', () => import('./suites/distributed.js')),
  startup: suite('Import time', () => import('./suites/startup.js')),
  statistics: suite('Reductions and sorting', () => import('./suites/statistics.js')),
};

/** What `npm run bench` runs when no suite is named. */
export const DEFAULT_SUITES: readonly string[] = ['scaling', 'centroid', 'kmeans'];
