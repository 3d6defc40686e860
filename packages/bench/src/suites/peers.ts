import * as nd from 'ndshare';
import { noteMissing } from '../data/real.js';
import { type BackendName, type Context, formatMs, inChild, type Report } from '../harness/index.js';
import { CASES, type Case } from '../peers/cases.js';
import { Contest } from '../peers/contest.js';
import { FAISS, type Library, mainLibraries } from '../peers/libraries.js';
import type { Problem } from '../peers/problem.js';
import { type Outcome, report } from '../peers/report.js';
import { measurePeak } from '../peers/tile-peak.js';

const TILE_PEAK = new URL('../peers/tile-peak.ts', import.meta.url);
const FULL = { leastMs: 300, mostMs: 600, onceOverMs: 1500 };
const QUICK = { leastMs: 100, mostMs: 200, onceOverMs: 500 };

const hasVnni = (): boolean => nd.backend().name !== 'native' || nd.backend().isa === 'avx512vnni';

function targetsOf({ group, targets }: Case): Case['targets'] {
  return targets.native && group === 'main' && !hasVnni()
    ? { ...targets, native: targets.native / 2 }
    : targets;
}

async function runCase(
  known: Case,
  problem: Problem,
  peaks: Map<BackendName, number>,
  context: Context,
): Promise<Outcome> {
  const { name, group } = known;
  const repeats = context.quick ? QUICK : FULL;
  const isRounded = (library: Library): boolean => library === FAISS && problem.data.dtype === 'float64';
  const result = await new Contest(context, { repeats, keep: false }).run({
    ...{ name, problem, peers: group === 'growth' ? [] : mainLibraries(problem) },
    isStrict: (library) => group === 'main' && !isRounded(library),
  });
  const pairs = problem.task === 'kmeans' ? (result.iterations ?? 1) * problem.k : problem.queries.shape[0];
  const sharesOfPeak: Outcome['sharesOfPeak'] = {};
  for (const [backend, peak] of peaks) {
    const ms = result.ours[backend]?.ms;
    context.log(`${name}: ${backend} ${formatMs(ms)}`);
    sharesOfPeak[backend] = ms && (pairs * problem.data.size) / (ms / 1000) / (peak * context.workers);
  }
  return { ...result, name, group, targets: targetsOf(known), sharesOfPeak };
}

/** The best of several processes, since one may fall in a slow spell of the machine. */
async function measurePeaks(backends: readonly BackendName[]): Promise<Map<BackendName, number>> {
  const peaks = new Map<BackendName, number>();
  for (let round = 0; round < 3; round++) {
    for (const backend of backends) {
      const { result } = await inChild(TILE_PEAK, measurePeak, undefined, { backend });
      peaks.set(backend, Math.max(result, peaks.get(backend) ?? 0));
    }
  }
  return peaks;
}

export default async function run(context: Context): Promise<Report> {
  const { wants, backends, workers } = context;
  const peaks = await measurePeaks(backends);
  const rates = [...peaks].map(([backend, peak]) => `${(peak / 1e9).toFixed(0)} G on ${backend}`);
  const notes = new Set([
    `The tile kernel's peak on one core, in multiply-adds per second: ${rates.join(', ')}.`,
    ...(hasVnni() ? [] : ['The native targets are halved, because this processor has no AVX-512 VNNI.']),
  ]);
  const outcomes: Outcome[] = [];
  for (const known of CASES.filter(({ name }) => wants(name))) {
    const problem = await known.load().catch(noteMissing(notes));
    if (problem) outcomes.push(await runCase(known, problem, peaks, context));
  }
  return { ...report(outcomes, backends, workers), notes: [...notes] };
}
