// Recall against queries a second, for a trained index and for the graphs.
import type * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import type { Context } from '../harness/index.js';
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

const ROUNDS = 3;

/** A point whose speeds are still to be timed, with the calls for that. */
interface Trial extends Pick<Point, 'setting' | 'recall'> {
  readonly singles: number;
  readonly oneByOne: () => unknown;
  readonly batch?: () => unknown;
}

interface Entrant extends Omit<Curve, 'points'> {
  readonly trials: readonly Trial[];
}

async function ours(workload: Workload, pool: Pool, truth: nd.Id[][]): Promise<Entrant> {
  const started = performance.now();
  const index = indexOf(workload);
  await pool.train(index);
  const buildMs = performance.now() - started;
  const trials: Trial[] = [];
  for (const setting of RECALLS) {
    const options = { k: K, recall: setting };
    const singles = eachRow(workload.queries).slice(0, setting < 1 ? QUERIES : EXACT_SINGLES);
    const batch = (): Promise<nd.NearestIds> => pool.search(index, workload.queries, options);
    const oneByOne = async (): Promise<void> => {
      for (const query of singles) await pool.search(index, query, options);
    };
    trials.push({
      setting,
      recall: recallOf((await batch()).ids, truth),
      singles: singles.length,
      oneByOne,
      batch,
    });
  }
  return { name: 'ndshare', buildMs, trials };
}

async function graphOf(
  library: GraphLibrary,
  workload: Workload,
  threads: number,
  truth: nd.Id[][],
): Promise<Entrant> {
  const graph = library.build(workload, threads);
  const trials: Trial[] = [];
  for (const setting of BREADTHS) {
    const searches = await graph.withBreadth(setting);
    const recall = recallOf(searches.oneByOne(), truth);
    trials.push({ setting, recall, singles: QUERIES, ...searches });
    if (recall > ENOUGH) break;
  }
  return { name: library.name, buildMs: graph.buildMs / (library.hasThreads ? 1 : threads), trials };
}

async function speedOf(queries: number, call: () => unknown): Promise<number> {
  const started = performance.now();
  await call();
  return (1000 * queries) / (performance.now() - started);
}

/**
 * Each speed is the best of several rounds over all the libraries, so that a drift of the machine meets them all.
 * One without threads is credited with a perfect use of them.
 */
async function race(entrants: readonly Entrant[], threads: number): Promise<Curve[]> {
  const curves = entrants.map(({ name, buildMs, trials }) => ({
    name,
    buildMs,
    points: trials.map(({ setting, recall }) => ({ setting, recall, oneByOne: 0, batch: 0 })),
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, { trials }] of entrants.entries()) {
      for (const [j, { singles, oneByOne, batch }] of trials.entries()) {
        const point = curves[i].points[j];
        point.oneByOne = Math.max(point.oneByOne, await speedOf(singles, oneByOne));
        point.batch = Math.max(point.batch, batch ? await speedOf(QUERIES, batch) : point.oneByOne * threads);
      }
    }
  }
  return curves;
}

/** Ours comes first. */
export async function curvesOf(
  workload: Workload,
  pool: Pool,
  { peers, workers, log }: Context,
): Promise<Curve[]> {
  const { rows, queries, metric } = workload;
  const truth = (await pool.knn(rows, queries, { k: K, metric })).indices.toArray() as number[][];
  const entrants = [await ours(workload, pool, truth)];
  for (const library of peers.enabled ? GRAPHS : []) {
    log(`${workload.name}: building ${library.name}'s graph`);
    try {
      entrants.push(await graphOf(library, workload, workers, truth));
      peers.versions.add(`${library.name} ${library.version}`);
    } catch (error) {
      peers.missing.add(`${library.name} was left out: ${(error as Error).message}`);
    }
  }
  return race(entrants, workers);
}

/** A curve's speed at this recall, between its points on a log scale. Beyond its ends, that of the nearer end. */
export function speedAt({ points }: Curve, recall: number, mode: 'oneByOne' | 'batch'): number {
  const next = points.findIndex((point) => point.recall >= recall);
  if (next <= 0) return (points.at(next) as Point)[mode];
  const [low, high] = [points[next - 1], points[next]];
  return low[mode] * (high[mode] / low[mode]) ** ((recall - low.recall) / (high.recall - low.recall));
}
