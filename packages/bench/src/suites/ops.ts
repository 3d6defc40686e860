// Everyday operations beside NumPy, numpy-ts and ndarray-ops.
// One case alone: npm run bench -- ops argmin --backend wasm --no-peers --quick
// Every exported elementwise function and reduction alone: npm run bench -- ops exported
import {
  type Cell,
  type Context,
  formatMs,
  formatPercent,
  formatRatio,
  geometricMean,
  inChild,
  NUMPY,
  type Report,
} from '../harness/index.js';
import {
  CASES,
  type CaseName,
  inputs,
  MAIN_CASES,
  type Measurements,
  type Request,
  SAMPLES,
  SIDE,
  target,
} from './ops/cases.js';
import { reportExported } from './ops/exported-report.js';
import { measureNdarrayOps, measureNumpyTs } from './ops/js-peers.js';
import { measureInline, measurePool, measureSmall } from './ops/ours.js';

const OURS = new URL('ops/ours.ts', import.meta.url);
const JS_PEERS = new URL('ops/js-peers.ts', import.meta.url);

/** Measurements by contender. */
type Results = Record<string, Measurements | undefined>;

function measureNumPy(
  { peers }: Context,
  request: Request,
  threads: number,
): Promise<Measurements | undefined> {
  const args = { ...request, ...inputs(), samples: SAMPLES };
  return peers.python<Measurements>('ops.py', 'measure', args, { needs: [NUMPY], threads });
}

function checkAgreement({ fail }: Context, results: Results): void {
  for (const name of CASES) {
    const [first, ...others] = Object.keys(results).filter((contender) => results[contender]?.[name]);
    const sampleOf = (contender: string): readonly number[] => results[contender]?.[name]?.sample ?? [];
    for (const other of others) {
      const agrees = sampleOf(first).every((x, i) => Math.abs(x - sampleOf(other)[i]) <= 1e-9 * Math.abs(x));
      if (!agrees) fail(`${first} and ${other} disagree on ${name}`);
    }
  }
}

async function measureOneThread(context: Context, request: Request): Promise<Results> {
  const results: Results = {};
  if (request.names.length === 0) return results;
  for (const backend of context.backends) {
    context.log(backend);
    results[backend] = (await inChild(OURS, measureInline, request, { backend })).result;
  }
  results.NumPy = await measureNumPy(context, request, 1);
  for (const [name, measure] of [
    ['numpy-ts', measureNumpyTs],
    ['ndarray-ops', measureNdarrayOps],
  ] as const) {
    if (context.peers.npm(name)) results[name] = (await inChild(JS_PEERS, measure, request)).result;
  }
  checkAgreement(context, results);
  return results;
}

/** The time of `top` over that of `bottom`, for each of `names` that both ran. */
function timeRatios(
  top: Measurements = {},
  bottom: Measurements = {},
  names: readonly CaseName[] = MAIN_CASES,
): number[] {
  return names.flatMap((name) => (top[name] && bottom[name] ? [top[name].ms / bottom[name].ms] : []));
}

function oneThreadTargets(results: Results): Cell[][] {
  const rows: Cell[][] = [];
  const add = (
    label: string,
    ratios: number[],
    summarise: (all: number[]) => number,
    limit: number,
  ): void => {
    if (ratios.length === 0) return;
    const ratio = summarise(ratios);
    rows.push(
      target(`${label} of ${ratios.length} cases`, formatRatio(ratio), `under ${limit}×`, ratio < limit),
    );
  };
  const { native, wasm } = results;
  add("native's time over NumPy's, geometric mean", timeRatios(native, results.NumPy), geometricMean, 1.5);
  add("wasm's time over numpy-ts's, geometric mean", timeRatios(wasm, results['numpy-ts']), geometricMean, 1);
  add(
    "wasm's time over ndarray-ops's, worst",
    timeRatios(wasm, results['ndarray-ops']),
    (all) => Math.max(...all),
    1,
  );
  return rows;
}

async function poolTarget(context: Context, request: Request): Promise<Cell[]> {
  const {
    backends: [backend],
    workers,
  } = context;
  const ours = (await inChild(OURS, measurePool, { ...request, workers }, { backend })).result;
  const numpy = await measureNumPy(context, request, workers);
  checkAgreement(context, { pool: ours, NumPy: numpy });
  const label = `${backend} matmul with ${workers} workers`;
  const [speed] = timeRatios(numpy, ours);
  const time = formatMs(ours.matmul?.ms);
  if (speed === undefined) return [label, time];
  const figure = `${formatPercent(speed)} (${time} against ${formatMs(numpy?.matmul?.ms)})`;
  return target(
    `${label}, speed against NumPy with ${workers} threads`,
    figure,
    'at least 70%',
    speed >= 0.7,
  );
}

const SMALL_CASES = [
  ['add', '3-element add', 1.5e-3],
  ['slice', "slice('1:, ::-1')", 0.5e-3],
] as const;

export default async function run(context: Context): Promise<Report> {
  const { wants, quick, backends } = context;
  const timing = quick ? { runs: 1, budgetMs: 100 } : { runs: 3, budgetMs: 400 };
  const names = CASES.filter((name) => wants(name));
  const results = await measureOneThread(context, { names, timing });
  const targets = oneThreadTargets(results);
  if (wants('pool product')) {
    targets.push(
      await poolTarget(context, {
        names: ['matmul'],
        timing: { ...timing, runs: quick ? 3 : 9, warmups: 2 },
      }),
    );
  }
  for (const [name, label, limit] of SMALL_CASES.filter((small) => wants(small[1]))) {
    const { result } = await inChild(OURS, measureSmall, name, { backend: backends[0] });
    targets.push(target(label, formatMs(result), `under ${formatMs(limit)}`, result < limit));
  }
  const exported = await reportExported(context);
  const contenders = Object.keys(results).filter((contender) => results[contender]);
  const series = contenders.filter((contender) => contender !== 'NumPy');
  const speedsOf = (name: CaseName): (number | undefined)[] =>
    series.map((contender) => timeRatios(results.NumPy, results[contender], [name])[0]);
  return {
    tables: [
      {
        caption: `One thread, ${SIDE} × ${SIDE} float64, after every dtype has been run. Sorting is along rows.`,
        columns: ['case', ...contenders],
        rows: names.map((name) => [name, ...contenders.map((c) => formatMs(results[c]?.[name]?.ms))]),
      },
      { columns: ['measure', 'figure', 'target'], rows: targets },
      ...(exported ? [exported.table, exported.summary] : []),
    ],
    summary: exported && { tables: [exported.summary] },
    chart: results.NumPy && {
      kind: 'bars',
      title: 'Speed against NumPy on one thread',
      series,
      rows: names.map((name) => ({ label: name, values: speedsOf(name) })),
    },
    notes: [
      'Add, exp and matmul write into an existing array. numpy-ts has no `out`, so each of its results is freed ' +
        'by hand and its memory reused. ndarray-ops has no axis option, and is called once for each row. ' +
        '`fresh a + b` includes the cost of new memory, and is left out of the targets.',
    ],
    data: { ...results, exported: exported?.rows },
  };
}
