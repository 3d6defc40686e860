// Everyday expressions, eager and fused, beside NumPy and numexpr; and the nearest-centroid one-liner.
import * as nd from 'ndshare';
import {
  type Cell,
  type Context,
  formatBytes,
  formatCount,
  formatMs,
  formatRatio,
  formatTarget,
  geometricMean,
  inChild,
  memoryDuring,
  NUMPY,
  type PythonModule,
  type Report,
  type Table,
  type TimeOptions,
  time,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';
import { EXPRESSIONS, type Expression, nearest } from './fuse/cases.js';

const NUMEXPR: PythonModule = { module: 'numexpr', label: 'numexpr', requirement: 'numexpr' };

const MAIN_SHAPE = [2000, 1000];
const OTHER_SHAPES = [
  [10, 10],
  [100, 100],
  [300, 300],
  [300_000, 3],
  [3, 300_000],
];
const [POINTS, CENTROIDS] = [20_000, 250];

interface Request {
  readonly names: readonly string[];
  readonly shape: readonly number[];
  readonly timing: TimeOptions;
  /** 0 leaves out the pool, numexpr and calls with `out`. */
  readonly workers: number;
}

/** Milliseconds for each way to run a case, and the sum of its result's magnitudes, to check the peers by. */
type Times = Partial<Record<'eager' | 'fused' | 'into' | 'pooled' | 'numpy' | 'numexpr', number>> & {
  digest: number;
};

function inputsOf(shape: readonly number[]): [nd.NDArray, nd.NDArray, nd.NDArray] {
  const rng = nd.rng(1);
  return [rng.normal(shape), rng.normal(shape), rng.random(shape)];
}

/** One way at a time, so that none collects another's garbage. A first round lets the code be compiled. */
export async function timeExpressions({ names, shape, timing, workers }: Request): Promise<Times[]> {
  const inputs = inputsOf(shape);
  const all: Times[] = names.map((name) => ({
    digest: Number(nd.sum(nd.abs(nd.fuse(EXPRESSIONS[name])(...inputs)))),
  }));
  const timeAll = async (way: keyof Times, callOf: (f: Expression) => () => unknown): Promise<void> => {
    const calls = names.map((name) => callOf(EXPRESSIONS[name]));
    for (const call of calls) await time(call, { ...timing, budgetMs: (timing.budgetMs ?? 0) / 2 });
    for (const [i, call] of calls.entries()) all[i][way] = (await time(call, timing)).ms;
  };
  await timeAll('fused', (f) => () => nd.fuse(f)(...inputs));
  if (workers) {
    await timeAll('into', (f) => {
      const out = nd.array(nd.fuse(f)(...inputs));
      return () => nd.fuse(f)(...inputs, { out });
    });
    const pool = await warmPool(workers);
    await timeAll('pooled', (f) => () => pool.evaluate(nd.fuse(f), inputs));
    await pool.close();
  }
  await timeAll('eager', (f) => () => f(...inputs));
  return all;
}

function pointsOf(columns: number): [points: nd.NDArray, centroids: nd.NDArray] {
  return [nd.rng(1).normal([POINTS, columns]), nd.rng(2).normal([CENTROIDS, columns])];
}

export async function timeNearest(columns: number): Promise<{ ms: number; bytes: number; digest: number }> {
  const inputs = pointsOf(columns);
  let digest = 0;
  let ms = 0;
  const { addedBytes } = await memoryDuring(async () => {
    const call = (): void => {
      digest = Number(
        nd
          .fuse(nearest)(...inputs)
          .sum(),
      );
    };
    // With no warm-up, the harness takes the call for an asynchronous one.
    ({ ms } = await time(async () => call(), { runs: 1, budgetMs: 600, warmups: 0 }));
  });
  return { ms, bytes: addedBytes, digest };
}

function ratioOf(times: readonly Times[], theirs: keyof Times, ours: keyof Times): number | undefined {
  return geometricMean(times.map((each) => (each[theirs] ?? NaN) / (each[ours] ?? NaN))) || undefined;
}

async function measure({ backends, peers, fail }: Context, request: Request): Promise<Times[]> {
  const { result } = await inChild(import.meta.url, timeExpressions, request, { backend: backends[0] });
  const theirs = await peers.python<Times[]>(
    'fuse.py',
    'expressions',
    { ...request, inputs: inputsOf(request.shape) },
    { needs: [NUMPY, NUMEXPR], threads: 1, keep: true },
  );
  return result.map((ours, i) => {
    if (theirs && !(Math.abs(theirs[i].digest - ours.digest) <= 1e-9 * ours.digest))
      fail(`NumPy disagrees on ${request.names[i]}`);
    return { ...theirs?.[i], ...ours };
  });
}

async function expressionTables(context: Context, names: readonly string[]): Promise<Table[]> {
  const { quick, workers, wants } = context;
  const timing = quick ? { runs: 1, budgetMs: 20 } : { runs: 7, budgetMs: 120, warmups: 3 };
  const times = await measure(context, { names, shape: MAIN_SHAPE, timing, workers });
  const rows: Cell[][] = times.map((each, i) => [
    names[i],
    ...[each.numpy, each.eager, each.into, each.fused].map(formatMs),
    formatRatio(ratioOf([each], 'numpy', 'fused')),
    ...[each.numexpr, each.pooled].map(formatMs),
    formatRatio(ratioOf([each], 'numexpr', 'pooled')),
  ]);
  rows.push([
    'geometric mean',
    '',
    formatTarget(ratioOf(times, 'numpy', 'eager'), 0.8),
    formatRatio(ratioOf(times, 'numpy', 'into')),
    '',
    formatTarget(ratioOf(times, 'numpy', 'fused'), 1.5),
    '',
    '',
    formatTarget(ratioOf(times, 'numexpr', 'pooled'), 1),
  ]);
  const others: Cell[][] = [];
  for (const shape of OTHER_SHAPES.filter((each) => wants(`shape ${each}`))) {
    const brief = { runs: 3, budgetMs: quick ? 5 : 25, warmups: 2 };
    const each = await measure(context, { names, shape, timing: brief, workers: 0 });
    const worst = Math.min(...each.map((one) => ratioOf([one], 'eager', 'fused') as number));
    const ratios = [ratioOf(each, 'numpy', 'fused'), ratioOf(each, 'eager', 'fused'), worst];
    others.push([shape.map(formatCount).join(' × '), ...ratios.map(formatRatio)]);
  }
  return [
    {
      caption: `Float64 arrays of ${MAIN_SHAPE.map(formatCount).join(' × ')}, with a new result for each call unless it has \`out\`. numexpr and the pool have ${workers} threads, and the rest one.`,
      columns: [
        'expression',
        'NumPy',
        'eager',
        'fused, with out',
        'fused',
        'speed against NumPy',
        'numexpr',
        'pool',
        'speed against numexpr',
      ],
      rows,
    },
    {
      caption: 'The speed of the fused expressions on other shapes, on one thread, as geometric means.',
      columns: ['shape', 'against NumPy', 'against eager', 'worst against eager'],
      rows: others,
    },
  ];
}

async function nearestTable({ backends, peers, fail }: Context): Promise<Table> {
  const rows: Cell[][] = [];
  for (const columns of [3, 30, 1000]) {
    const { result: ours } = await inChild(import.meta.url, timeNearest, columns, { backend: backends[0] });
    const eagerBytes = 8 * POINTS * CENTROIDS * columns;
    const options = { needs: [NUMPY, NUMEXPR], threads: 1, keep: true };
    const theirs =
      eagerBytes < 2e9
        ? await peers.python<{ ms: number; digest: number }>(
            'fuse.py',
            'nearest',
            { inputs: pointsOf(columns) },
            options,
          )
        : undefined;
    if (theirs && theirs.digest !== ours.digest) fail(`NumPy finds other centroids in ${columns} columns`);
    const speed = formatTarget(theirs && theirs.ms / ours.ms, columns === 30 ? 3 : undefined);
    rows.push([
      formatCount(columns),
      formatMs(theirs?.ms),
      formatMs(ours.ms),
      speed,
      ...[ours.bytes, eagerBytes].map(formatBytes),
    ]);
  }
  return {
    caption: `The one-liner for the nearest of ${CENTROIDS} centroids, on ${formatCount(POINTS)} points and one thread.`,
    columns: [
      'columns',
      'NumPy',
      'fused',
      'speed against NumPy',
      'memory added',
      'the differences, if stored',
    ],
    rows,
  };
}

export default async function run(context: Context): Promise<Report> {
  const names = Object.keys(EXPRESSIONS).filter(context.wants);
  const tables = names.length > 0 ? await expressionTables(context, names) : [];
  if (context.wants('one-liner')) tables.push(await nearestTable(context));
  const notes = [
    "numexpr reduces on one thread, and only as its last operation. So it gets each expression's elementwise " +
      'parts, and NumPy the reductions.',
  ];
  return { tables: tables.filter(({ rows }) => rows.length > 0), notes };
}
