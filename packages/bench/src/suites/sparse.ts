// The 5 nearest of 120,000 sparse rows for each of 30,000 more, beside three Python peers.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import {
  type Cell,
  type Context,
  formatBytes,
  formatCount,
  formatMs,
  formatRatio,
  formatTarget,
  inChild,
  type PythonModule,
  type Report,
  SCIPY,
  SKLEARN,
  time,
} from '../harness/index.js';

const ROWS = 120_000;
const QUERIES = 30_000;
const PEER_QUERIES = 600;
const ROW_ENTRIES = 50;
const K = 5;
const PEERS: readonly PythonModule[] = [
  SKLEARN,
  SCIPY,
  { module: 'sparse_dot_topn', label: 'sparse-dot-topn', requirement: 'sparse-dot-topn' },
];

interface Job {
  readonly name: string;
  readonly cols: number;
  readonly zipf: boolean;
  /** Euclidean by default. */
  readonly metric?: 'cosine';
  /** The least speed against the faster of scikit-learn and SciPy. */
  readonly target?: number;
}

const JOBS: readonly Job[] = [
  { name: '5,000 uniform columns', cols: 5000, zipf: false, target: 10 },
  { name: '5,000 Zipf columns', cols: 5000, zipf: true, target: 5 },
  { name: '1,000,000 Zipf columns', cols: 1_000_000, zipf: true },
  { name: '5,000 uniform columns, cosine', cols: 5000, zipf: false, metric: 'cosine' },
  { name: '1,000,000 Zipf columns, cosine', cols: 1_000_000, zipf: true, metric: 'cosine' },
];

/** Rows of distinct columns, with values from 0 to 1. Under Zipf's law, column `c` is drawn about as 1 / (c + 1). */
function randomMatrix({ cols, zipf }: Job, rows: number, seed: number): nd.CsrMatrix<'float64'> {
  const rng = nd.rng(seed);
  const indices = nd.zeros(rows * ROW_ENTRIES, { dtype: 'int32' }).data;
  const lastRow = new Int32Array(cols).fill(-1);
  for (let row = 0, at = 0; row < rows; row++) {
    while (at < (row + 1) * ROW_ENTRIES) {
      const column = Math.floor(zipf ? ((2 * cols + 1) ** rng.random() - 1) / 2 : cols * rng.random());
      if (lastRow[column] !== row) indices[at++] = column;
      lastRow[column] = row;
    }
    indices.subarray(at - ROW_ENTRIES, at).sort();
  }
  const indptr = nd.arange(0, indices.length + 1, ROW_ENTRIES);
  return nd.csr({ data: rng.random(indices.length), indices, indptr, shape: [rows, cols] });
}

interface Run {
  readonly job: Job;
  readonly workers: number;
  readonly quick: boolean;
}

interface Outcome {
  readonly ms: number;
  /** The neighbours of the queries that peers get too. */
  readonly indices: Int32Array;
}

export async function timeOurs({ job, workers, quick }: Run): Promise<Outcome> {
  const [data, queries] = [randomMatrix(job, ROWS, 1), randomMatrix(job, QUERIES, 2)];
  const pool = createPool({ workers });
  const options = { k: K, metric: job.metric };
  const first = await pool.knn(data, queries.slice(`:${PEER_QUERIES}`), options);
  const { minMs: ms } = await time(() => pool.knn(data, queries, options), {
    runs: 1,
    budgetMs: quick ? 0 : 3000,
    warmups: 0,
  });
  await pool.close();
  return { ms, indices: Int32Array.from(first.indices.data) };
}

/** Each peer's outcome, with its time scaled up to all the queries. */
async function timePeers(job: Job, { peers, workers: threads }: Context): Promise<(Outcome | undefined)[]> {
  if (!peers.enabled) return PEERS.map(() => undefined);
  const [data, queries] = [randomMatrix(job, ROWS, 1), randomMatrix(job, QUERIES, 2)];
  const args = {
    data: { ...data },
    queries: { ...queries.slice(`:${PEER_QUERIES}`) },
    k: K,
    metric: job.metric ?? 'euclidean',
    threads,
  };
  const outcomes: (Outcome | undefined)[] = [];
  for (const peer of PEERS) {
    const options = { needs: [peer], threads };
    const found = await peers.python<{ ms: number; indices: nd.NDArray<'int32'> }>(
      'sparse.py',
      peer.module,
      args,
      options,
    );
    outcomes.push(found && { ms: (found.ms * QUERIES) / PEER_QUERIES, indices: found.indices.data });
  }
  return outcomes;
}

export default async function run(context: Context): Promise<Report> {
  const { wants, backends, workers, quick, fail, log } = context;
  const [rows, briefRows]: Cell[][][] = [[], []];
  for (const job of JOBS.filter(({ name }) => wants(name))) {
    log(job.name);
    const theirs = await timePeers(job, context);
    const [sklearnMs, scipyMs, topnMs] = theirs.map((peer) => peer?.ms);
    const generalMs = sklearnMs && scipyMs ? Math.min(sklearnMs, scipyMs) : (sklearnMs ?? scipyMs);
    for (const backend of backends) {
      const measure = (count: number): Promise<{ result: Outcome; peakBytes: number }> =>
        inChild(import.meta.url, timeOurs, { job, workers: count, quick }, { backend });
      const { result: ours, peakBytes } = await measure(workers);
      const isFirst = backend === backends[0];
      const alone =
        isFirst && job.target !== undefined && workers > 1 ? (await measure(1)).result : undefined;
      for (const other of [...theirs, alone]) {
        if (other?.indices.some((index, at) => index !== ours.indices[at])) {
          fail(`${job.name}, ${backend}: the neighbours differ from a peer's or from one worker's`);
        }
      }
      const speeds = [
        formatTarget(generalMs && generalMs / ours.ms, job.target),
        formatRatio(topnMs && topnMs / ours.ms),
      ];
      if (isFirst) briefRows.push([job.name, formatMs(ours.ms), ...speeds]);
      rows.push([
        ...[job.name, backend, formatMs(ours.ms), ...theirs.map((peer) => formatMs(peer?.ms)), ...speeds],
        ...[formatRatio(alone && alone.ms / ours.ms), formatBytes(peakBytes)],
      ]);
    }
  }
  const caption =
    `The ${K} nearest of ${formatCount(ROWS)} float64 rows with ${ROW_ENTRIES} entries each, for ` +
    `${formatCount(QUERIES)} queries, on ${workers} threads. ndshare's time includes building its index. ` +
    `The peers' times are extrapolated from ${formatCount(PEER_QUERIES)} queries, without their preparation.`;
  const speeds = ['against scikit-learn or SciPy (target)', 'against sparse-dot-topn'];
  const times = ['ndshare', ...PEERS.map(({ label }) => label)];
  const columns = ['data', 'back end', ...times, ...speeds, 'against one worker', 'peak resident'];
  return {
    tables: [{ caption, columns, rows }],
    summary: { tables: [{ caption, columns: ['data', backends[0], ...speeds], rows: briefRows }] },
  };
}
