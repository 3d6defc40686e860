// The first k-means of a new process, with default options. Imports and reading the data are left out.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { saveNpy } from 'ndshare/io';
import { inFolder } from '../harness/exchange.js';
import { type Context, SKLEARN } from '../harness/index.js';
import { ROOT } from '../harness/publish.js';
import type { Matrix } from '../peers/problem.js';

export interface FirstCall {
  readonly ms: number;
  readonly inertia: number;
}

const median = (calls: readonly FirstCall[]): FirstCall =>
  calls.toSorted((a, b) => a.ms - b.ms)[calls.length >> 1];

/** The median of several processes on each side, which take turns. */
export function firstCalls(
  points: Matrix,
  k: number,
  { backends, workers, quick, peers }: Context,
): Promise<{ ours: FirstCall; theirs?: FirstCall }> {
  // It runs as plain JavaScript, since a TypeScript loader would slow what the pool loads late.
  const outfile = join(ROOT, 'out/first-call.js');
  const entryPoints = [fileURLToPath(new URL('first-call-entry.ts', import.meta.url))];
  buildSync({ entryPoints, outfile, format: 'esm' });
  return inFolder(async (folder) => {
    const path = join(folder, 'points.npy');
    await saveNpy(path, points);
    const env = { ...process.env, NDSHARE_BACKEND: backends[0] };
    const [ours, theirs]: FirstCall[][] = [[], []];
    for (let round = 0; round < (quick ? 3 : 7); round++) {
      const args = [outfile, path, `${workers}`, `${k}`];
      ours.push(JSON.parse(execFileSync(process.execPath, args, { env, encoding: 'utf8' })));
      const options = { needs: [SKLEARN], threads: workers };
      const call = await peers.python<FirstCall>('first_call.py', 'cluster', { points, k }, options);
      if (call) theirs.push(call);
    }
    return { ours: median(ours), theirs: theirs.length ? median(theirs) : undefined };
  });
}
