// pca and silhouette beside scikit-learn, on the same array and the same number of threads.
import * as nd from 'ndshare';
import { FASHION, GLOVE, noteMissing, type RealTable, SENTENCES } from '../data/real.js';
import {
  type Cell,
  type Context,
  formatMs,
  formatTarget,
  type Report,
  SKLEARN,
  type Timing,
  time,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';

type Solver = 'covariance_eigh' | 'randomized' | 'arpack' | 'full';

interface Case {
  readonly name: string;
  readonly load: () => Promise<nd.NDArray>;
  /** `solvers` are those of scikit-learn that may be the fastest for the shape. */
  readonly job:
    | { readonly components: number; readonly solvers: readonly Solver[] }
    | { readonly clusters: number; readonly metric: nd.Metric };
  readonly target?: number;
}

interface Answered extends Timing {
  /** The silhouette, or the share of the variance that the components hold. */
  readonly answer: number;
  readonly setting: string;
}

/** Column j has a deviation of 1 / j to this power. */
function drawn(
  rows: number,
  cols: number,
  dtype: 'float32' | 'float64',
  decay = 0,
): Pick<Case, 'name' | 'load'> {
  const deviations = (): nd.NDArray => nd.power(nd.arange(1, cols + 1), -decay);
  return {
    name: `${decay ? 'decaying' : 'normal'} ${rows} × ${cols} ${dtype}`,
    load: async () => nd.rng(1).normal([rows, cols]).multiply(deviations()).astype(dtype),
  };
}

function real(table: RealTable, dtype: nd.DType, rows = table.rows): Pick<Case, 'name' | 'load'> {
  return {
    name: `${table.name} ${rows} × ${table.columns} ${dtype}`,
    load: async () => (await table.load()).slice(`:${rows}`).astype(dtype),
  };
}

const pca = (
  data: Pick<Case, 'name' | 'load'>,
  components: number,
  solvers: Solver[],
  target?: number,
): Case => ({
  ...data,
  name: `pca to ${components}, ${data.name}`,
  job: { components, solvers },
  target,
});

const silhouette = (
  data: Pick<Case, 'name' | 'load'>,
  clusters: number,
  metric: nd.Metric,
  target?: number,
): Case => ({
  ...data,
  name: `silhouette of ${clusters} clusters, ${metric}, ${data.name}`,
  job: { clusters, metric },
  target,
});

/** Those with a target were used for tuning, and the others were not. */
const CASES: readonly Case[] = [
  ...(['uint8', 'float32', 'float64'] as const).map((dtype) =>
    pca(real(FASHION, dtype), 50, ['covariance_eigh'], 1),
  ),
  pca(real(GLOVE, 'float32'), 10, ['covariance_eigh']),
  pca(real(SENTENCES, 'float32', 30_000), 128, ['covariance_eigh']),
  pca(drawn(1_000_000, 12, 'float64', 1), 3, ['covariance_eigh']),
  pca(drawn(500, 8, 'float64', 1), 2, ['covariance_eigh', 'full']),
  pca(drawn(300, 20_000, 'float64', 0.5), 20, ['randomized', 'arpack']),
  pca(drawn(4000, 2500, 'float32', 0.5), 10, ['randomized', 'arpack']),
  silhouette(drawn(20_000, 64, 'float64'), 10, 'euclidean', 1.5),
  silhouette(drawn(20_000, 64, 'float32'), 10, 'euclidean', 1.5),
  silhouette(drawn(9000, 5, 'float64'), 3000, 'euclidean'),
  silhouette(drawn(5000, 30, 'float64'), 6, 'manhattan'),
  silhouette(real(SENTENCES, 'float32', 6000), 40, 'cosine'),
  silhouette(drawn(300, 4, 'float64'), 3, 'euclidean'),
];

/** A randomized solver's answer is approximate, and scikit-learn adds float32 in float32. */
const AGREEMENT = 1e-3;

export default async function run({ wants, quick, workers, peers, log, fail }: Context): Promise<Report> {
  const notes = new Set<string>();
  const rows: Cell[][] = [];
  for (const { name, load, job, target } of CASES.filter((each) => wants(each.name))) {
    const points = await load().catch(noteMissing(notes));
    if (!points) continue;
    log(name);
    const isPca = 'components' in job;
    const timing = quick || !isPca ? { runs: 1, warmups: 0 } : { runs: 5, warmups: 2 };
    const labels = isPca ? undefined : nd.mod(nd.rng(2).permutation(points.shape[0]), job.clusters);
    const pool = await warmPool(workers);
    const call = async (): Promise<number> =>
      isPca
        ? (await pool.pca(points, { components: job.components })).varianceRatios.sum()
        : pool.silhouette(points, labels as nd.NDArray, { metric: job.metric });
    const start = performance.now();
    const answer = await call();
    const firstMs = performance.now() - start;
    const { ms } = await time(call, timing);
    await pool.close();
    const peer = await peers.python<Answered>(
      'segmenting.py',
      isPca ? 'pca' : 'silhouette',
      isPca ? { points, ...job, timing } : { points, labels, metric: job.metric, timing },
      { needs: [SKLEARN], threads: workers, keep: true },
    );
    if (peer && !(Math.abs(answer - peer.answer) <= AGREEMENT * Math.abs(answer)))
      fail(`${name}: ndshare has ${answer}, and scikit-learn ${peer.answer}`);
    const times = [firstMs, ms, peer?.ms].map(formatMs);
    rows.push([name, ...times, peer?.setting, formatTarget(peer && peer.ms / ms, target)]);
  }
  const caption =
    `${workers} threads each, on the ${nd.backend().name} back end. The first call is on a new pool, whose ` +
    'workers have compiled nothing. The speed is that of the later calls.';
  const columns = ['case', 'first call', 'ndshare', 'scikit-learn', 'its setting', 'speed (target)'];
  return { tables: [{ caption, columns, rows }], notes: [...notes] };
}
