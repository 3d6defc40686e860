import * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import {
  type Cell,
  type Context,
  formatMs,
  formatRatio,
  inChild,
  type Report,
  time,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';
import { type Round, type Simulation, timeSteps } from './time-steps.js';

const SIDE = 256;
const DTYPES = ['int8', 'uint8', 'int16', 'int32', 'float32'] as const;

function byHand(data: Float64Array): void {
  for (let i = 0, at = 0; i < SIDE; i++)
    for (let j = 0; j < SIDE; j++) for (let k = 0; k < SIDE; k++, at++) data[at] += i * j * k;
}

/** Twenty jobs on other dtypes, after which a loop that all kernels shared would be slow. */
async function runOthers(pool: Pool): Promise<void> {
  const kernels: ((value: number, index: readonly number[]) => number)[] = [
    (v) => v + 1,
    (v, [i]) => v ^ i,
    (v, [i, j, k]) => v + i * j * k,
    (v, index) => v * index[2],
  ];
  for (const dtype of DTYPES)
    for (const kernel of kernels) await pool.mapIndexed(nd.zeros([64, 64, 64], { dtype }), kernel);
}

function costly(
  value: number,
  [i]: readonly number[],
  { from, rounds }: { from: number; rounds: number },
): number {
  let x = value;
  if (i >= from) for (let round = 0; round < rounds; round++) x = Math.sin(x + i);
  return x;
}

/** The time from the abort of a job under way to its rejection. */
async function abortMs(start: (signal: AbortSignal) => Promise<unknown>): Promise<number> {
  const controller = new AbortController();
  const job = start(controller.signal);
  await new Promise((resolve) => setTimeout(resolve, 300));
  const aborted = performance.now();
  controller.abort();
  return job.then(
    () => Number.NaN,
    () => performance.now() - aborted,
  );
}

const row = (name: string, figure: Cell, target: string, met: boolean, detail?: string): Cell[] => [
  name,
  figure,
  met ? target : `${target}, missed`,
  detail,
];
const within = (name: string, ms: number, limit: number): Cell[] =>
  row(name, formatMs(ms), `under ${limit} ms`, ms < limit);

type Case = (name: string, one: Pool, two: Pool, fail: Context['fail']) => Promise<Cell[]>;

const againstHand =
  (prepare?: (pool: Pool) => Promise<void>): Case =>
  async (name, one, _two, fail) => {
    await prepare?.(one);
    const [a, b] = [nd.zeros([SIDE, SIDE, SIDE]), nd.zeros([SIDE, SIDE, SIDE])];
    const options = { runs: 7, budgetMs: 0, warmups: 2 };
    const hand = await time(() => byHand(b.data), options);
    const ours = await time(() => one.mapIndexed(a, (v, [i, j, k]) => v + i * j * k), options);
    if (a.data.some((value, at) => value !== b.data[at])) fail(`${name} differs from the triple loop`);
    const ratio = ours.ms / hand.ms;
    return row(
      name,
      formatRatio(ratio),
      'at most 3×',
      ratio <= 3,
      `${formatMs(ours.ms)} against ${formatMs(hand.ms)}`,
    );
  };

const scaling =
  (share: number, target: number): Case =>
  async (name, one, two) => {
    const a = nd.zeros([100_000]);
    const args = { from: a.size * (1 - share), rounds: 100 / share };
    const alone = await time(() => one.mapIndexed(a, costly, { args }), { runs: 5 });
    const pair = await time(() => two.mapIndexed(a, costly, { args }), { runs: 5 });
    const ratio = alone.ms / pair.ms;
    const detail = `${formatMs(pair.ms)} against ${formatMs(alone.ms)}`;
    return row(name, formatRatio(ratio), `at least ${target}×`, ratio >= target, detail);
  };

const stepping =
  (simulation: Simulation, target?: number): Case =>
  async (name, _one, _two, fail) => {
    const { result } = await inChild(new URL('time-steps.js', import.meta.url), timeSteps, simulation);
    if (!result.every(({ same }) => same)) fail(`${name} differs from the plain loop`);
    const ratio = ({ poolMs, plainMs }: Round): number => poolMs / plainMs;
    const [cold, ...warm] = result;
    const median = warm.sort((a, b) => ratio(a) - ratio(b))[warm.length >> 1];
    const figure = formatRatio(ratio(median));
    const times = `${formatMs(median.poolMs)} against ${formatMs(median.plainMs)}`;
    const detail = `${times}; ${formatRatio(ratio(cold))} in a new process`;
    return target
      ? row(name, figure, `at most ${target}×`, ratio(median) <= target, detail)
      : [name, figure, undefined, detail];
  };

const CASES: Record<string, Case> = {
  '`mapIndexed` on 256³, one worker: time against a triple loop': againstHand(),
  'the same after twenty other kernels': againstHand(runOthers),
  'a costly kernel: speed of two workers against one': scaling(1, 1.8),
  'the same with all its cost in the last tenth': scaling(0.1, 1.6),
  '`forRange` steps of a stencil, 1,000 on 256²: time against a plain loop': stepping(
    { name: 'stencil', side: 256, steps: 1000 },
    2,
  ),
  'steps of a stencil, 1,000 on 64²': stepping({ name: 'stencil', side: 64, steps: 1000 }),
  'steps of a stencil, 300 on 500²': stepping({ name: 'stencil', side: 500, steps: 300 }),
  'steps of a stencil, 50 on 1,200²': stepping({ name: 'stencil', side: 1200, steps: 50 }),
  'steps of a map with a sum, 1,000 on 300²': stepping({ name: 'logistic', side: 300, steps: 1000 }),
  'a job that does nothing, on two warm workers': async (name, _one, two) =>
    within(name, (await time(() => two.forRange(1000, () => {}), { warmups: 2000 })).ms, 0.3),
  'a short job beside a long one': async (name, _one, two) => {
    const controller = new AbortController();
    const options = { args: { from: 0, rounds: 1e4 }, signal: controller.signal };
    const long = two.mapIndexed(nd.zeros([1e6]), costly, options).catch(() => {});
    const { ms } = await time(() => two.forRange(1, () => {}));
    controller.abort();
    await long;
    return [name, formatMs(ms), undefined, undefined];
  },
  'aborting a built-in (`kmeans`)': async (name, _one, two) => {
    const points = nd.rng(1).random([200_000, 64]);
    return within(
      name,
      await abortMs((signal) => two.kmeans(points, { k: 1000, restarts: 100, signal })),
      100,
    );
  },
  'aborting a kernel that loops for ever': async (name, _one, two) => {
    const spin = (): void => {
      for (;;);
    };
    return within(name, await abortMs((signal) => two.forRange(2, spin, { signal })), 2000);
  },
};

export default async function run({ wants, fail }: Context): Promise<Report> {
  const rows: Cell[][] = [];
  for (const name of Object.keys(CASES).filter(wants)) {
    await using one = await warmPool(1);
    await using two = await warmPool(2);
    rows.push(await CASES[name](name, one, two, fail));
  }
  return { tables: [{ columns: ['case', 'measured', 'target', 'times'], rows }] };
}
