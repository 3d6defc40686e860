// Times the exported functions against NumPy, and sets the figures beside their targets.
import {
  type Context,
  formatMs,
  formatRatio,
  geometricMean,
  inChild,
  NUMPY,
  type Table,
} from '../../harness/index.js';
import { type Measurements, SAMPLES, target } from './cases.js';
import { EXPORTED_SIDE, type ExportedCase, exportedCases, measureExported, operandsOf } from './exported.js';

const WORST_RATIO = 2.5;
/** Of the largest sample. The libraries add in different orders, and NumPy's float32 totals are float32. */
const TOLERANCE = { float32: 1e-3, other: 1e-9 };

interface Row extends ExportedCase {
  readonly ms?: number;
  readonly numpyMs?: number;
}

export function agrees(dtype: string, ours: readonly number[], theirs: readonly number[]): boolean {
  const limit = TOLERANCE[dtype === 'float32' ? dtype : 'other'] * Math.max(...theirs.map(Math.abs));
  return ours.every((x, i) => Math.abs(x - theirs[i]) <= limit);
}

function summaryOf(rows: readonly Row[], backend: string): Table {
  const ratios = rows
    .flatMap(({ ms, numpyMs, ...rest }) => (ms && numpyMs ? [{ ...rest, ratio: ms / numpyMs }] : []))
    .sort((a, b) => b.ratio - a.ratio);
  const columns = [`${backend}'s time over NumPy's`, 'figure', 'target'];
  if (ratios.length === 0) return { columns, rows: [] };
  const meanOf = (some: typeof ratios): number => geometricMean(some.map(({ ratio }) => ratio));
  const families = [...new Set(rows.map(({ family }) => family))].map((family) => {
    const some = ratios.filter((row) => row.family === family);
    return [`geometric mean of ${some.length} ${family} cases`, formatRatio(meanOf(some))];
  });
  const [mean, [worst]] = [meanOf(ratios), ratios];
  const over = ratios.filter(({ ratio }) => ratio > WORST_RATIO).length;
  const functions = new Set(rows.map(({ fn }) => fn)).size;
  return {
    caption: `${functions} exported functions on one thread, ${EXPORTED_SIDE} × ${EXPORTED_SIDE}.`,
    columns,
    rows: [
      target(`geometric mean of all ${ratios.length} cases`, formatRatio(mean), 'at most 1×', mean <= 1),
      ...families,
      target(`worst: ${worst.name}`, formatRatio(worst.ratio), `at most ${WORST_RATIO}×`, over === 0),
      [`cases over ${WORST_RATIO}×`, over],
    ],
  };
}

/** Runs on the first back end alone. Gives nothing if the filters leave no case. */
export async function reportExported(
  context: Context,
): Promise<{ table: Table; summary: Table; rows: Row[] } | undefined> {
  const { wants, quick, peers, fail, log } = context;
  const [backend] = context.backends;
  const cases = exportedCases().filter(({ name }) => wants(`exported ${name}`));
  if (cases.length === 0) return undefined;
  log(`${cases.length} cases of exported functions`);
  const request = { cases, timing: { runs: quick ? 3 : 5, budgetMs: quick ? 8 : 30 } };
  const module = new URL('exported.ts', import.meta.url);
  const ours = (await inChild(module, measureExported, request, { backend })).result;
  const args = { ...request, arrays: operandsOf(cases, EXPORTED_SIDE), samples: SAMPLES };
  const options = { needs: [NUMPY], threads: 1 };
  const numpy = await peers.python<Measurements<string>>('ops.py', 'measure_exported', args, options);
  const rows = cases.map((each): Row => {
    const [mine, theirs] = [ours[each.name], numpy?.[each.name]];
    if (mine && theirs && !agrees(each.dtype, mine.sample, theirs.sample)) {
      fail(`${backend} and NumPy disagree on ${each.name}`);
    }
    return { ...each, ms: mine?.ms, numpyMs: theirs?.ms };
  });
  const table = {
    caption:
      'Each exported function. Elementwise ones write into `out` where both libraries take it. ' +
      'Reductions go over everything, then along each axis.',
    columns: ['case', backend, 'NumPy', 'time over NumPy'],
    rows: rows.map(({ name, ms, numpyMs }) => [
      name,
      formatMs(ms),
      formatMs(numpyMs),
      ms && numpyMs && formatRatio(ms / numpyMs),
    ]),
  };
  return { table, summary: summaryOf(rows, backend), rows };
}
