// The repository's own Python: a virtual environment in out/cache, filled from requirements.txt on demand.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const REQUIREMENTS = fileURLToPath(new URL('requirements.txt', import.meta.url));
const FOLDER = fileURLToPath(new URL('../../out/cache/python', import.meta.url));
const isWindows = process.platform === 'win32';
const PROGRAM = join(FOLDER, isWindows ? 'Scripts/python.exe' : 'bin/python');

/** Runs a step, unless it has succeeded with the same requirements before. */
function once(name: string, program: string, args: readonly string[], advice: string): void {
  const stamp = join(FOLDER, `${name}.done`);
  const version = createHash('sha256').update(readFileSync(REQUIREMENTS)).digest('hex');
  if (existsSync(PROGRAM) && existsSync(stamp) && readFileSync(stamp, 'utf8') === version) return;
  console.error(`  Installing ${name} in out/cache/python...`);
  const { status, error, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) {
    const reason = error?.message ?? (stderr.trim() || stdout.trim()).split('\n').at(-1);
    throw new Error(`${name} could not be installed (${reason}). ${advice}`);
  }
  writeFileSync(stamp, version);
}

export interface InstallOptions {
  /** False leaves out what the packages declare that they need. */
  readonly dependencies?: boolean;
}

/** The path of a Python that has `packages`, at the versions of requirements.txt. */
export function pythonWith(
  packages: readonly string[],
  { dependencies = true }: InstallOptions = {},
): string {
  const pins = readFileSync(REQUIREMENTS, 'utf8').split('\n');
  const unpinned = packages.find((name) => !pins.some((line) => line.startsWith(`${name}==`)));
  if (unpinned) throw new Error(`${unpinned} is not in scripts/python/requirements.txt`);
  const needs = 'It needs Python 3.11 or later';
  once('pip', isWindows ? 'python' : 'python3', ['-m', 'venv', FOLDER], `${needs}; on Debian, python3-venv.`);
  const install = ['-m', 'pip', 'install', '--disable-pip-version-check', '--only-binary=:all:'];
  const flags = ['--constraint', REQUIREMENTS, ...(dependencies ? [] : ['--no-deps'])];
  for (const name of packages) {
    once(name, PROGRAM, [...install, ...flags, name], `${needs}, and a wheel for this platform.`);
  }
  return PROGRAM;
}
