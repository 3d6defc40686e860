// The release's addon against the one that this machine's compiler built, on the shapes of the sweep.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { RELEASE_ADDONS } from '../../../../scripts/release/zig.js';
import { noteMissing } from '../data/real.js';
import {
  Child,
  type Context,
  formatMs,
  formatRatio,
  geometricMean,
  type Report,
  withStash,
} from '../harness/index.js';
import { ROOT } from '../harness/publish.js';
import { measureOurs } from '../peers/ours.js';
import { describe } from '../peers/problem.js';
import { makeProblem } from '../sweep/problems.js';
import { drawShape, nameOf } from '../sweep/shapes.js';

const OURS = new URL('../peers/ours.ts', import.meta.url);
const REPEATS = { leastMs: 60, mostMs: 100, onceOverMs: 100 };
const FOLDER = join(ROOT, RELEASE_ADDONS);

/** Makes a process, and its workers, load each addon from the release's folder. */
const REDIRECT = `import { basename, join } from 'node:path';
  const { dlopen } = process;
  process.dlopen = (module, file) => dlopen(module, join(${JSON.stringify(FOLDER)}, basename(file)));`;

export default async function run({
  wantsNumbered,
  workers,
  quick,
  sweep,
  log,
  fail,
}: Context): Promise<Report> {
  if (!existsSync(FOLDER))
    throw new Error('bench: there is no release to compare; run `npm run release` first');
  const redirect = ['--import', `data:text/javascript,${encodeURIComponent(REDIRECT)}`];
  const children = [[], redirect].map(
    (flags) => new Child({ backend: 'native', execArgv: ['--expose-gc', ...flags] }),
  );
  const shapes = Array.from({ length: sweep.cells }, (_, index) => drawShape(sweep.seed, index + 1));
  const cells: { task: string; ratio: number }[] = [];
  const notes = new Set<string>();
  try {
    for (const shape of shapes.filter((shape) => wantsNumbered(shape.number, nameOf(shape)))) {
      const problem = await makeProblem(shape).catch(noteMissing(notes));
      if (!problem) continue;
      const best = [Infinity, Infinity];
      const digests = new Set<string>();
      await withStash(problem, async (stashed) => {
        // They take turns, so that a slow spell of the machine meets both.
        for (const side of quick ? [0, 1] : [0, 1, 1, 0, 0, 1]) {
          const request = { stashed, workers, repeats: REPEATS, inlineUnderMs: 0 };
          const { result } = await children[side].call(OURS, measureOurs, request);
          best[side] = Math.min(best[side], result.ms);
          digests.add(result.digests[0]);
        }
      });
      const [local, released] = best;
      const name = `cell ${shape.number}, ${nameOf(shape)}, ${describe(problem)}`;
      if (digests.size > 1) fail(`${name}: the release gives other bits`);
      log(`${name}: ${formatMs(local)}, and the release ${formatRatio(released / local)} that`);
      cells.push({ task: shape.task, ratio: released / local });
    }
  } finally {
    await Promise.all(children.map((child) => child.close()));
  }
  const rows = [...new Set(cells.map(({ task }) => task))].map((task) => {
    const ratios = cells.filter((cell) => cell.task === task).map(({ ratio }) => ratio);
    const mean = geometricMean(ratios);
    return [task, ratios.length, ...[mean, Math.min(...ratios), Math.max(...ratios)].map(formatRatio)];
  });
  const columns = ["the release's time over the local addon's", 'cells', 'geometric mean', 'least', 'most'];
  return { tables: [{ columns, rows }], notes: [...notes], data: cells };
}
