// What exact search costs in a service: many callers, changes, filters, dot products and radii.
import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import { type Context, SKLEARN, type Timing, time } from '../harness/index.js';
import { Contest } from '../peers/contest.js';
import { gaussian, SPOILERS } from '../peers/data.js';
import { FAISS } from '../peers/libraries.js';
import { eachRow, holdOut, indexOf, K, type Workload } from './workload.js';

const CALLERS = 64;
const BATCH = 500;
/** The radius is the median distance of this neighbour. */
const RADIUS_RANK = 50;

/** Each is a speed over that of what it is compared with. */
export interface ExactFigures {
  readonly concurrent: number;
  readonly concurrentKnn: number;
  readonly replaced: number;
  readonly subset: number;
  readonly subsetOneByOne: number;
  readonly dot: number;
  readonly radius: number | undefined;
}

/** The speed of `call` over that of `base`. They take turns, so that a drift of the machine meets both. */
async function speedOver(call: () => Promise<unknown>, base: () => Promise<unknown>): Promise<number> {
  const ratios: number[] = [];
  for (let round = 0; round < 5; round++) {
    const options = { runs: 1, budgetMs: 60, warmups: +(round === 0) };
    ratios.push((await time(base, options)).ms / (await time(call, options)).ms);
  }
  return ratios.sort((a, b) => a - b)[2];
}

async function radiusSpeed(
  { name, rows, queries, metric }: Workload,
  pool: Pool,
  { peers, workers, fail }: Context,
): Promise<number | undefined> {
  const { distances } = await pool.knn(rows, queries, { k: RADIUS_RANK, metric });
  const radius = nd.median(distances.slice(':, -1'));
  const search = (): Promise<nd.RadiusResult> => pool.radiusNeighbors(rows, queries, { radius, metric });
  const pairs = (await search()).indices.size;
  const ours = await time(search);
  const times: number[] = [];
  for (const needs of [FAISS.needs, SKLEARN]) {
    const args = { data: rows, queries, radius, metric, threads: workers };
    const theirs = await peers.python<Timing & { pairs: number }>('radius.py', `with_${needs.module}`, args, {
      needs: [needs],
      threads: workers,
    });
    if (theirs && Math.abs(theirs.pairs / pairs - 1) > 1e-3)
      fail(`${name}: ${needs.label} finds ${theirs.pairs} pairs, and we ${pairs}`);
    if (theirs) times.push(theirs.minMs);
  }
  return times.length > 0 ? Math.min(...times) / ours.minMs : undefined;
}

export async function exactFigures(workload: Workload, pool: Pool, context: Context): Promise<ExactFigures> {
  const { rows, metric } = workload;
  const [count] = rows.shape;
  const [few, queries] = [CALLERS, BATCH].map((length) => workload.queries.slice(`:${length}`));
  const singles = eachRow(few);
  const searchOf =
    (index: nd.VectorIndex, among?: nd.Subset, batch: nd.PointsInput = queries) =>
    (): Promise<unknown> =>
      pool.search(index, batch, { k: K, among });
  const index = indexOf(workload);
  const concurrent = await speedOver(
    () => Promise.all(singles.map((query) => pool.search(index, query, { k: K }))),
    searchOf(index, undefined, few),
  );
  const prepared = await pool.knnIndex(rows, { metric });
  const concurrentKnn = await speedOver(
    () => Promise.all(singles.map((query) => pool.knn(prepared, query, { k: K }))),
    () => pool.knn(prepared, few, { k: K }),
  );
  const drawn = nd.rng(2).permutation(count);
  const among = index.subset(drawn.slice(`:${Math.round(count / 20)}`));
  const subset = await speedOver(searchOf(index, among), searchOf(index));
  const subsetOneByOne = await speedOver(
    searchOf(index, among, singles[0]),
    searchOf(index, undefined, singles[0]),
  );
  const changed = indexOf(workload);
  for (const ids of nd.arraySplit(drawn.slice(`:${Math.round(count / 10)}`), 100))
    changed.add(nd.take(rows, ids, { axis: 0 }), { ids });
  const replaced = await speedOver(searchOf(changed), searchOf(index));
  const dot = await speedOver(
    searchOf(indexOf({ rows, metric: 'dot' })),
    searchOf(metric === 'euclidean' ? index : indexOf({ rows, metric: 'euclidean' })),
  );
  return {
    concurrent,
    concurrentKnn,
    replaced,
    subset,
    subsetOneByOne,
    dot,
    radius: await radiusSpeed(workload, pool, context),
  };
}

/** A trained exact search of tight clusters far apart, in milliseconds: ours, our training, and faiss's. */
export async function tightClusters(
  pool: Pool,
  context: Context,
): Promise<{ ms: number; trainMs: number; peerMs?: number }> {
  const workload = holdOut(
    'tight',
    SPOILERS['tight clusters far apart']((await gaussian(54_000, 128)()).copy()),
    'euclidean',
    1,
  );
  const { rows: data, queries, metric } = workload;
  const index = indexOf(workload);
  const { ms: trainMs } = await time(() => pool.train(index), { runs: 1, warmups: 0, budgetMs: 0 });
  const search = (): Promise<nd.NearestIds> => pool.search(index, queries, { k: K });
  if (`${(await search()).ids}` !== `${(await pool.knn(data, queries, { k: K })).indices.toArray()}`)
    context.fail('tight clusters: the index and knn disagree');
  const { ms } = await time(search);
  const rules = { repeats: { leastMs: 300, mostMs: 1000, onceOverMs: 2000 }, keep: false };
  const contest = new Contest({ ...context, backends: context.backends.slice(0, 1) }, rules);
  const { peers } = await contest.run({
    name: 'tight clusters',
    problem: { task: 'knn', data, queries, k: K, metric },
    peers: [FAISS],
  });
  return { ms, trainMs, peerMs: peers[0]?.ms };
}
