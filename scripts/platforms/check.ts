// Runs the programs of guest/ on one platform, and judges what they report.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { BitsReport } from './guest/same-bits.js';
import type { TestReport } from './guest/tests.js';
import { PLATFORMS } from './platforms.js';

/** The project in which the tarball is installed. It keeps the logs of the last run. */
export const PROJECT = 'out/platforms';
export const INSTALLED: string = join(PROJECT, 'node_modules/ndshare');

const LIMIT_MS = 60 * 60_000;
const UNFORCED = { NDSHARE_BACKEND: undefined, NDSHARE_ISA: undefined };
const forcing = (isa: string): NodeJS.ProcessEnv => ({ NDSHARE_BACKEND: 'native', NDSHARE_ISA: isa });

export interface Settings {
  /** What this machine's own Node gives. */
  readonly reference: BitsReport;
  readonly tests: string[];
  readonly full: boolean;
}

/** A program's report. Its output goes to a file, since Node under Wine cannot write to a pipe. */
async function run<Report>(
  label: string,
  [program, ...flags]: string[],
  [script, ...args]: string[],
  env: NodeJS.ProcessEnv,
): Promise<Report> {
  const [log, report] = [join(PROJECT, `${label}.log`), join(PROJECT, `${label}.json`)];
  const output = openSync(log, 'w');
  const child = spawn(program, [...flags, join('node_modules/ndshare', script), `${label}.json`, ...args], {
    cwd: resolve(PROJECT),
    env: { ...process.env, ...UNFORCED, ...env },
    stdio: ['ignore', output, output],
    timeout: LIMIT_MS,
  });
  closeSync(output);
  const [status, signal] = await once(child, 'exit');
  if (status === 0 && existsSync(report)) return JSON.parse(readFileSync(report, 'utf8'));
  const ending = readFileSync(log, 'utf8').trim().split('\n').slice(-12).join('\n    ');
  throw new Error(`${script} ended with ${signal ?? `status ${status}`}; ${log} ends:\n    ${ending}`);
}

export const sameBits = (
  label: string,
  command: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<BitsReport> => run(`${label}-bits`, command, ['same-bits.js'], env);

/** Prints what passes on a platform, and returns what fails. */
export async function check(name: string, { reference, tests, full }: Settings): Promise<string[]> {
  const platform = PLATFORMS[name];
  const failures: string[] = [];
  const say = (line: string): void => console.log(`${name.padEnd(15)} ${line}`);

  function compare({ backend, digests }: BitsReport, isa: string, how: string): void {
    if (backend.isa !== isa || backend.name !== 'native' || backend.reason) {
      throw new Error(`the back end is ${JSON.stringify(backend)}, not native on ${isa}`);
    }
    const names = Object.keys(reference.digests);
    const differing = names.filter((result) => digests[result] !== reference.digests[result]);
    if (differing.length > 0) failures.push(`${isa} gives other bits for: ${differing.join('; ')}`);
    say(`${isa}, ${how}: ${names.length - differing.length} of ${names.length} results have the same bits`);
  }

  async function test(command: string[], isa: string): Promise<void> {
    const extent = platform.emulates && !full ? 'thinned' : 'full';
    const label = `${name}-${isa}-tests`;
    const report = await run<TestReport>(label, command, ['tests.js', extent, ...tests], forcing(isa));
    failures.push(...report.failures.map((failure) => `${failure} (${join(PROJECT, label)}.log)`));
    if (report.passed === 0) failures.push(`no test passed on ${isa}`);
    say(`${isa}, ${extent} tests: ${report.passed} passed, ${report.failures.length} failed`);
    for (const [file, count] of Object.entries(report.skipped)) say(`  ${count} of ${file} do not apply`);
  }

  try {
    const command = platform.command();
    const unforced = await sameBits(name, command);
    say(`${platform.about} (${unforced.node})`);
    const isas = platform.emulates ? [platform.emulates] : reference.isas;
    compare(unforced, isas[0] ?? 'any instruction set', 'chosen unforced');
    for (const isa of isas.slice(1))
      compare(await sameBits(`${name}-${isa}`, command, forcing(isa)), isa, 'forced');
    for (const isa of { every: isas, best: isas.slice(0, 1), none: [] }[platform.tests])
      await test(command, isa);
  } catch (error) {
    failures.push((error as Error).message);
  }
  return failures.map((failure) => `${name}: ${failure}`);
}
