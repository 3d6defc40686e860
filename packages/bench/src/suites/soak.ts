import { createPool } from 'ndshare/workers';
import {
  type Cell,
  type Context,
  formatBytes,
  formatMs,
  memoryDuring,
  type Report,
} from '../harness/index.js';
import { soak } from './soak/jobs.js';

const ROUNDS = 5;
const JOBS = 2000;

/** Peaks vary with when collections fall. Leaking one array in ten would exceed it. */
const SLACK_BYTES = 150e6;

export default async function run({ workers, quick, fail }: Context): Promise<Report> {
  await using pool = createPool({ workers });
  const rows: Cell[][] = [];
  const peaks: number[] = [];
  for (let round = 1; round <= (quick ? 1 : ROUNDS); round++) {
    const started = performance.now();
    let cells: Cell[] = [];
    const { peakBytes } = await memoryDuring(async () => {
      const { counts, faults } = await soak(pool, JOBS, round);
      faults.forEach(fail);
      cells = [counts.throw, counts.exit, counts.abort + (counts['endless loop'] ?? 0), faults.length];
    });
    peaks.push(peakBytes);
    rows.push([round * JOBS, ...cells, formatBytes(peakBytes), formatMs(performance.now() - started)]);
  }
  const growth = peaks[peaks.length - 1] - peaks[0];
  if (growth > SLACK_BYTES) fail(`memory grew by ${formatBytes(growth)}`);
  const caption = `Mixed jobs on one pool, six at a time, in rounds of ${JOBS}. Every outcome is checked.`;
  const columns = ['jobs so far', 'throws', 'exits', 'aborts', 'wrong outcomes', 'peak memory', 'time'];
  return { tables: [{ caption, columns, rows }] };
}
