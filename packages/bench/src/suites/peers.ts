import { isDeepStrictEqual } from 'node:util';
import * as nd from 'ndshare';
import { FASHION_MNIST_MISSING, hasFashionMnist } from '../../../../examples/data/fashion-mnist.js';
import { type BackendName, type Context, formatMs, inChild, type Report } from '../harness/index.js';
import { checkExact, compareWithPeer, type PeerAnswer } from '../peers/agreement.js';
import { CASES, type Case, PEERS, type Peer, type Problem } from '../peers/cases.js';
import { type Answer, measureOurs, type Repeats } from '../peers/ours.js';
import { type Outcome, type PeerFigures, report } from '../peers/report.js';
import { measurePeak } from '../peers/tile-peak.js';

const OURS = new URL('../peers/ours.ts', import.meta.url);
const TILE_PEAK = new URL('../peers/tile-peak.ts', import.meta.url);
const BYTES_A_WORKER = 64e6;

const repeatsOf = ({ quick }: Context): Repeats =>
  quick
    ? { leastMs: 150, mostMs: 300, onceOverMs: 2000 }
    : { leastMs: 1500, mostMs: 8000, onceOverMs: 15_000 };

const hasVnni = (): boolean => nd.backend().name !== 'native' || nd.backend().isa === 'avx512vnni';

function describe(problem: Problem): string {
  const { data, k } = problem;
  const count = (value: number): string => value.toLocaleString('en-US');
  const queries = problem.task === 'kmeans' ? '' : `${count(problem.queries.shape[0])} queries, `;
  return `${data.shape.map(count).join(' × ')} ${data.dtype}, ${queries}k = ${k}`;
}

function bruteForceWork(problem: Problem, answer: Answer): number {
  const passes = 'iterations' in answer ? answer.iterations : 1;
  return passes * problem.data.size * (problem.task === 'kmeans' ? problem.k : problem.queries.shape[0]);
}

function bytesIn(record: object): number {
  const bytes = (value: unknown): number =>
    nd.isNDArray(value)
      ? value.size * value.data.BYTES_PER_ELEMENT
      : ArrayBuffer.isView(value)
        ? value.byteLength
        : 0;
  return Object.values(record).reduce((sum, value) => sum + bytes(value), 0);
}

function attempt<Result>({ fail }: Context, subject: string, check: () => Result): Result | undefined {
  try {
    return check();
  } catch (error) {
    fail(`${subject}: ${(error as Error).message}`);
    return undefined;
  }
}

async function runPeers(
  known: Case,
  problem: Problem,
  ours: Answer,
  context: Context,
): Promise<PeerFigures[]> {
  const figures: PeerFigures[] = [];
  for (const peer of known.peers) {
    const { label, needs, ownThreads }: Peer = PEERS[peer];
    const result = await context.peers.python<{ ms: number; peakBytes: number; answer: PeerAnswer }>(
      'peers.py',
      'measure',
      { peer, case: { ...problem, threads: context.workers }, repeats: repeatsOf(context) },
      { needs: [needs], threads: ownThreads ? 1 : context.workers },
    );
    if (!result) continue;
    const { ms, peakBytes, answer } = result;
    context.log(`${known.name}: ${label} ${formatMs(ms)}`);
    const compare = (): string => compareWithPeer(problem, ours, answer, known.group === 'main');
    figures.push({ label, ms, peakBytes, agreement: attempt(context, `${known.name}, ${label}`, compare) });
  }
  return figures.sort((a, b) => a.ms - b.ms);
}

async function runCase(known: Case, peaks: Map<BackendName, number>, context: Context): Promise<Outcome> {
  const { name, group, targets } = known;
  const { workers } = context;
  const problem = known.load();
  const ours: Outcome['ours'] = {};
  const answers: Answer[] = [];
  for (const [backend, peak] of peaks) {
    const { result } = await inChild(
      OURS,
      measureOurs,
      { name, workers, repeats: repeatsOf(context) },
      { backend },
    );
    const { ms, stallMs, peakBytes, addedBytes, answer } = result;
    context.log(`${name}: ${backend} ${formatMs(ms)}`);
    const target = targets[backend];
    ours[backend] = {
      ...{ ms, stallMs, peakBytes },
      target: target && backend === 'native' && group === 'main' && !hasVnni() ? target / 2 : target,
      workingBytes: Math.max(0, addedBytes - bytesIn(answer)),
      shareOfPeak: bruteForceWork(problem, answer) / (ms / 1000) / (peak * workers),
    };
    answers.push(answer);
    if (!isDeepStrictEqual(answer, answers[0])) context.fail(`${name}: ${backend} gives other bits`);
  }
  attempt(context, name, () => checkExact(problem, answers[0]));
  const peers = await runPeers(known, problem, answers[0], context);
  const allowedBytes = bytesIn(problem) + workers * BYTES_A_WORKER;
  return { name, group, size: describe(problem), allowedBytes, ours, peers };
}

/** The best of several processes, since one may fall in a slow spell of the machine. */
async function measurePeaks(backends: readonly BackendName[]): Promise<Map<BackendName, number>> {
  const peaks = new Map<BackendName, number>();
  for (let round = 0; round < 8; round++) {
    for (const backend of backends) {
      const { result } = await inChild(TILE_PEAK, measurePeak, undefined, { backend });
      peaks.set(backend, Math.max(result, peaks.get(backend) ?? 0));
    }
  }
  return peaks;
}

export default async function run(context: Context): Promise<Report> {
  const { wants, backends, workers } = context;
  const wanted = CASES.filter(({ name }) => wants(name));
  const cases = wanted.filter(({ name }) => hasFashionMnist() || !name.includes('Fashion-MNIST'));
  const peaks = await measurePeaks(backends);
  const outcomes: Outcome[] = [];
  for (const known of cases) outcomes.push(await runCase(known, peaks, context));
  const rates = [...peaks].map(([backend, peak]) => `${(peak / 1e9).toFixed(0)} G on ${backend}`);
  const notes = [
    `The tile kernel's peak on one core, in multiply-adds per second: ${rates.join(', ')}.`,
    "The peers' settings are the fastest found, and are in `packages/bench/python/peers.py`. faiss takes only float32, so it sits out the float64 cases.",
    ...(hasVnni() ? [] : ['The native targets are halved, because this processor has no AVX-512 VNNI.']),
    ...(cases.length < wanted.length ? [FASHION_MNIST_MISSING] : []),
  ];
  return { ...report(outcomes, backends, workers), notes };
}
