// A few k-means jobs on real data, at the sizes that people run.
import * as nd from 'ndshare';
import {
  COLOURS,
  drawRows,
  GLOVE,
  noteMissing,
  POSTAL_CODES,
  type RealTable,
  SENTENCES,
} from '../data/real.js';
import {
  type Cell,
  type Context,
  formatCount,
  formatMs,
  formatTarget,
  type Report,
} from '../harness/index.js';
import { firstCalls } from '../headline/first-call.js';
import { Contest, type PeerFigures } from '../peers/contest.js';
import { EXTRAPOLATED, peerTime } from '../peers/figures.js';
import { FAISS, type Library, mainLibraries, SUPERKMEANS, SUPERKMEANS_DEFAULTS } from '../peers/libraries.js';
import { type Clustering, lloyd } from '../peers/problem.js';

const FULL = { leastMs: 1000, mostMs: 2000, onceOverMs: 5000 };
const QUICK = { leastMs: 100, mostMs: 200, onceOverMs: 500 };
const ITERATIONS = 10;

type Rival = Pick<PeerFigures, 'label' | 'ms' | 'isExtrapolated' | 'inertia'>;

interface Outcome {
  readonly name: string;
  readonly ms: number;
  readonly inertia?: number;
  /** The least speed against the first rival. */
  readonly target?: number;
  readonly rivals: readonly Rival[];
}

interface Embeddings {
  readonly table: RealTable;
  readonly rows: number;
  readonly k: number;
}

const WORDS: Embeddings = { table: GLOVE, rows: 300_000, k: 1000 };
const DEFINITIONS: Embeddings = { table: SENTENCES, rows: 100_000, k: 2000 };

const nameOf = ({ table, rows, k }: Embeddings): string =>
  `${table.name}, ${formatCount(rows)} × ${table.columns}, k = ${formatCount(k)}`;

const problemOf = async ({ table, rows, k }: Embeddings): Promise<Clustering> =>
  lloyd(drawRows(await table.load(), rows, nd.rng(1)), k, ITERATIONS);

/** On the first back end alone, since these jobs are long. */
async function contest(
  context: Context,
  name: string,
  problem: Clustering,
  peers: readonly Library[] = [],
  others: readonly Library[] = [],
): Promise<Outcome> {
  const [backend] = context.backends;
  const rules = { repeats: context.quick ? QUICK : FULL, keep: false };
  const result = await new Contest({ ...context, backends: [backend] }, rules).run({
    name,
    problem,
    peers,
    others,
  });
  const rivals = [...result.peers.slice(0, 1), ...result.others];
  return { name, ms: result.ours[backend]?.ms ?? NaN, inertia: result.inertia, rivals };
}

async function* firstCall(context: Context): AsyncGenerator<Outcome> {
  const name = 'first call: postal codes, k = 8';
  if (!context.wants(name)) return;
  const { ours, theirs } = await firstCalls(await POSTAL_CODES.load(), 8, context);
  const rivals = theirs ? [{ ...theirs, label: 'scikit-learn', isExtrapolated: false }] : [];
  yield { name, ...ours, target: 0.67, rivals };
}

async function* picture(context: Context): AsyncGenerator<Outcome> {
  const name = '1080p colours, k = 16';
  if (!context.wants(name)) return;
  const data = await COLOURS.load();
  const problem = { ...lloyd(drawRows(data, 1000, nd.rng(1)), 16, 20), data };
  yield { ...(await contest(context, name, problem, mainLibraries(problem))), target: 4 };
}

async function* embeddings(job: Embeddings, context: Context): AsyncGenerator<Outcome> {
  const [name, seededName] = [nameOf(job), `${job.table.name}, with k-means||`];
  const [isWanted, isSeededWanted] = [name, seededName].map(context.wants);
  if (!isWanted && !isSeededWanted) return;
  const problem = await problemOf(job);
  // faiss's own start is random rows too, so one run of it serves both cases.
  const others = isWanted ? [SUPERKMEANS, SUPERKMEANS_DEFAULTS] : [];
  const given =
    isWanted || context.peers.enabled ? await contest(context, name, problem, [FAISS], others) : undefined;
  if (given) yield { ...given, target: 3.5 };
  if (!isSeededWanted) return;
  const rivals = given?.rivals.filter(({ label }) => label === FAISS.label) ?? [];
  try {
    yield { ...(await contest(context, seededName, { ...problem, init: 'k-means||' })), target: 2, rivals };
  } catch (error) {
    context.fail(`${seededName}: ${(error as Error).message}`);
  }
}

async function* seeding(context: Context): AsyncGenerator<Outcome> {
  const name = `${DEFINITIONS.table.name}, k-means++ and one iteration`;
  if (!context.wants(name)) return;
  yield contest(context, name, { ...(await problemOf(DEFINITIONS)), init: undefined, maxIterations: 1 });
}

function rowsOf({ name, ms, inertia, target, rivals }: Outcome): Cell[][] {
  if (!rivals.length) return [[name, formatMs(ms)]];
  return rivals.map((rival, rank) => [
    ...(rank ? ['', ''] : [name, formatMs(ms)]),
    `${rival.label}, ${peerTime(rival)}`,
    formatTarget(rival.ms / ms, rank ? undefined : target),
    rival.inertia && inertia && (rival.inertia / inertia).toFixed(4),
  ]);
}

export default async function run(context: Context): Promise<Report> {
  const outcomes: Outcome[] = [];
  const notes = new Set<string>();
  const groups = [
    firstCall(context),
    picture(context),
    embeddings(WORDS, context),
    embeddings(DEFINITIONS, context),
    seeding(context),
  ];
  for (const group of groups) {
    try {
      for await (const outcome of group) {
        context.log(`${outcome.name}: ${formatMs(outcome.ms)}, inertia ${outcome.inertia?.toPrecision(7)}`);
        outcomes.push(outcome);
      }
    } catch (error) {
      noteMissing(notes)(error);
    }
  }
  if (outcomes.some(({ rivals }) => rivals.some(({ isExtrapolated }) => isExtrapolated)))
    notes.add(EXTRAPOLATED);
  const columns = ['case', context.backends[0], 'peer', 'speed (target)', "peer's inertia over ours"];
  const summary = { tables: [{ columns, rows: outcomes.flatMap(rowsOf) }], notes: [...notes] };
  return { ...summary, summary, data: outcomes };
}
