import { execFileSync } from 'node:child_process';
import { type Context, formatMs, type Report } from '../harness/index.js';
import { ROOT } from '../harness/publish.js';

const ENTRIES = ['ndshare', 'ndshare/io', 'ndshare/workers'];

function importMs(entry: string): number {
  const program = `const start = performance.now(); await import('${entry}'); console.log(performance.now() - start);`;
  const flags = ['--input-type=module', '--eval', program];
  return Number(execFileSync(process.execPath, flags, { cwd: ROOT, encoding: 'utf8' }));
}

export default async function run({ wants }: Context): Promise<Report> {
  const rows = ENTRIES.filter(wants).map((entry) => {
    const times = Array.from({ length: 9 }, () => importMs(entry)).sort((a, b) => a - b);
    return [`\`${entry}\``, formatMs(times[4])];
  });
  const caption = 'The median of nine fresh processes. `ndshare` should take under 50 ms.';
  return { tables: [{ caption, columns: ['import', 'time'], rows }] };
}
