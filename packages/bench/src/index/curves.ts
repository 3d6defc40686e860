// Recall against queries a second, for a trained index and for the graphs.
import type * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import { type Context, time } from '../harness/index.js';
import { GRAPHS, type GraphLibrary } from './graphs.js';
import { eachRow, indexOf, K, QUERIES, recallOf, type Workload } from './workload.js';

export interface Point {
  /** What was asked for: a recall, or a graph's breadth. */
  readonly setting: number;
  readonly recall: number;
  /** Queries a second. */
  readonly oneByOne: number;
  readonly batch: number;
}

export interface Curve {
  readonly name: string;
  readonly buildMs: number;
  readonly points: readonly Point[];
}

const RECALLS = [0.8, 0.9, 0.95, 0.98, 1];
const BREADTHS = [10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320, 448];
/** A graph's curve ends once it is past this recall. */
const ENOUGH = 0.98;
/** An exact search takes so long that it is timed on fewer single queries. */
const EXACT_SINGLES = 200;

async function speedOf(queries: number, call: () => unknown): Promise<number> {
  return (1000 * queries) / (await time(call, { runs: 2, budgetMs: 300, warmups: 0 })).minMs;
}

async function ourCurve(workload: Workload, pool: Pool, truth: nd.Id[][]): Promise<Curve> {
  const started = performance.now();
  const index = indexOf(workload);
  await pool.train(index);
  const buildMs = performance.now() - started;
  const points: Point[] = [];
  for (const setting of RECALLS) {
    const options = { k: K, recall: setting };
    const singles = eachRow(workload.queries).slice(0, setting < 1 ? QUERIES : EXACT_SINGLES);
    const batch = (): Promise<nd.NearestIds> => pool.search(index, workload.queries, options);
    const recall = recallOf((await batch()).ids, truth);
    const oneByOne = await speedOf(singles.length, async () => {
      for (const query of singles) await pool.search(index, query, options);
    });
    points.push({ setting, recall, oneByOne, batch: await speedOf(QUERIES, batch) });
  }
  return { name: 'ndshare', buildMs, points };
}

/** A library without threads is credited with a perfect use of them, in its build and its batches. */
async function graphCurve(
  library: GraphLibrary,
  workload: Workload,
  threads: number,
  truth: nd.Id[][],
): Promise<Curve> {
  const graph = library.build(workload, threads);
  const points: Point[] = [];
  for (const setting of BREADTHS) {
    const searches = await graph.withBreadth(setting);
    let found: ArrayLike<number>[] = [];
    const oneByOne = await speedOf(QUERIES, () => {
      found = searches.oneByOne();
    });
    const batch = searches.batch ? await speedOf(QUERIES, searches.batch) : oneByOne * threads;
    const recall = recallOf(found, truth);
    points.push({ setting, recall, oneByOne, batch });
    if (recall > ENOUGH) break;
  }
  return { name: library.name, buildMs: graph.buildMs / (library.hasThreads ? 1 : threads), points };
}

/** Ours comes first. */
export async function curvesOf(
  workload: Workload,
  pool: Pool,
  { peers, workers, log }: Context,
): Promise<Curve[]> {
  const truth = (
    await pool.knn(workload.rows, workload.queries, { k: K, metric: workload.metric })
  ).indices.toArray() as number[][];
  const curves = [await ourCurve(workload, pool, truth)];
  for (const library of peers.enabled ? GRAPHS : []) {
    log(`${workload.name}: building ${library.name}'s graph`);
    try {
      curves.push(await graphCurve(library, workload, workers, truth));
      peers.versions.add(`${library.name} ${library.version}`);
    } catch (error) {
      peers.missing.add(`${library.name} was left out: ${(error as Error).message}`);
    }
  }
  return curves;
}

/** A curve's speed at this recall, between its points on a log scale. Beyond its ends, that of the nearer end. */
export function speedAt({ points }: Curve, recall: number, mode: 'oneByOne' | 'batch'): number {
  const next = points.findIndex((point) => point.recall >= recall);
  if (next <= 0) return (points.at(next) as Point)[mode];
  const [low, high] = [points[next - 1], points[next]];
  return low[mode] * (high[mode] / low[mode]) ** ((recall - low.recall) / (high.recall - low.recall));
}
