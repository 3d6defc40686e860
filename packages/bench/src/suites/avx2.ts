// k-NN on real tables as an ordinary laptop runs it: both sides are held to AVX2.
import * as nd from 'ndshare';
import { drawRows, FASHION, GLOVE, noteMissing, type RealTable, SENTENCES } from '../data/real.js';
import { type Cell, type Context, formatMs, formatTarget, type Report } from '../harness/index.js';
import { Contest, type Result } from '../peers/contest.js';
import { peerTime } from '../peers/figures.js';
import { FAISS } from '../peers/libraries.js';
import type { Search } from '../peers/problem.js';

const FULL = { leastMs: 2000, mostMs: 3000, onceOverMs: 20_000 };
const QUICK = { leastMs: 100, mostMs: 200, onceOverMs: 500 };
const ROUNDS = 3;
const QUERIES = 4000;
const TARGET = 3;

const AVX2 = {
  NDSHARE_ISA: 'avx2',
  FAISS_OPT_LEVEL: 'AVX2',
  FAISS_SIMD_LEVEL: 'AVX2',
  OPENBLAS_CORETYPE: 'Haswell',
};

const CASES: readonly (readonly [RealTable, Search['metric']])[] = [
  [GLOVE, 'cosine'],
  [FASHION, 'euclidean'],
  [SENTENCES, 'cosine'],
];

export default async function run(context: Context): Promise<Report> {
  const rules = { repeats: context.quick ? QUICK : FULL, keep: false, env: AVX2 };
  const contest = new Contest({ ...context, backends: ['native'] }, rules);
  const rows: Cell[][] = [];
  const notes = new Set<string>();
  for (const [{ name, load, rows: count }, metric] of CASES.filter(([{ name }]) => context.wants(name))) {
    const table = await load().catch(noteMissing(notes));
    if (!table) continue;
    const all = drawRows(table, count, nd.rng(1)).astype('float32');
    const [queries, data] = [all.slice(`:${QUERIES}`), all.slice(`${QUERIES}:`)];
    const problem: Search = { task: 'knn', data, queries, k: 10, metric };
    const rounds: Result[] = [];
    // The sides take turns, so that a slow spell of the machine meets both.
    while (rounds.length < (context.quick ? 1 : ROUNDS))
      rounds.push(await contest.run({ name, problem, peers: [FAISS] }));
    const ms = Math.min(...rounds.map(({ ours }) => ours.native?.ms ?? NaN));
    const peer = rounds
      .flatMap(({ peers }) => peers)
      .sort((a, b) => a.ms - b.ms)
      .at(0);
    context.log(`${name}, ${rounds[0].size}: ${formatMs(ms)}`);
    rows.push([name, formatMs(ms), peer && peerTime(peer), peer && formatTarget(peer.ms / ms, TARGET)]);
  }
  const columns = ['the ten nearest, for 4,000 queries', 'native', 'faiss', 'speed (target)'];
  const summary = { tables: [{ columns, rows }], notes: [...notes] };
  return { ...summary, summary };
}
