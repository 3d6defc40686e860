// k-means and k-NN on shapes drawn at random, against the fastest peer in each.
import { noteMissing } from '../data/real.js';
import { type Context, formatMs, type Report } from '../harness/index.js';
import { Contest } from '../peers/contest.js';
import { peerAndTime, speedAgainst } from '../peers/figures.js';
import { mainLibraries } from '../peers/libraries.js';
import { makeProblem } from '../sweep/problems.js';
import { OTHERS, type Outcome, report } from '../sweep/report.js';
import { loadPeers, savePeers } from '../sweep/saved-peers.js';
import { drawShape, nameOf } from '../sweep/shapes.js';

const FULL = { leastMs: 120, mostMs: 300, onceOverMs: 600 };
const QUICK = { leastMs: 30, mostMs: 80, onceOverMs: 150 };

export default async function run(context: Context): Promise<Report> {
  const { wantsNumbered, backends, workers, quick, peers, sweep, log } = context;
  const shapes = Array.from({ length: sweep.cells }, (_, index) => drawShape(sweep.seed, index + 1));
  const contest = new Contest(context, {
    repeats: quick ? QUICK : FULL,
    keep: true,
    // Only in a short call is the pool likely to lose.
    inlineUnderMs: quick ? 100 : Infinity,
    patienceMs: 500,
  });
  const runsPeers = peers.enabled && !sweep.savedPeers;
  const outcomes: Outcome[] = [];
  const notes = new Set(sweep.savedPeers ? ["The peers' times were saved by earlier runs."] : []);
  try {
    for (const shape of shapes.filter((shape) => wantsNumbered(shape.number, nameOf(shape)))) {
      const name = `cell ${shape.number}, ${nameOf(shape)}`;
      const problem = await makeProblem(shape).catch(noteMissing(notes));
      if (!problem) continue;
      const rivals = runsPeers ? { peers: mainLibraries(problem), others: OTHERS } : { peers: [] };
      const result = await contest.run({ name, problem, ...rivals });
      if (result.peers.length && !quick) savePeers(shape, workers, result);
      const saved = sweep.savedPeers ? loadPeers(shape, workers) : undefined;
      if (sweep.savedPeers && !saved)
        notes.add('Some cells have no saved times. A run with peers and without --quick saves them.');
      const outcome = { shape, ...result, ...saved };
      outcomes.push(outcome);
      const [fastest] = outcome.peers;
      const against = fastest
        ? `, ${speedAgainst(outcome, backends[0], fastest)} ${peerAndTime(fastest)}`
        : '';
      log(`${name}, ${result.size}: ${formatMs(result.ours[backends[0]]?.ms)}${against}`);
    }
  } finally {
    await contest.close();
  }
  return report(outcomes, context, [...notes]);
}
