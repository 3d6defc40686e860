// Plain JavaScript, as it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withoutShell } from '../npm.js';
import { LOCK, pendingStage } from './stage.js';

/** The arguments with which npx runs pnpm. */
export const PNPM = ['--yes', '--prefer-offline', 'pnpm@10.34.9'];
const INSTALL = [
  ...[...PNPM, 'install', '--frozen-lockfile', '--ignore-scripts'],
  ...['--config.confirmModulesPurge=false', '--loglevel=error'],
];

/** @type {(folder: string) => string} */
const manifestOf = (folder) => join(folder, 'package.json');

/**
 * pnpm's record of what it installed, and a file of each package that the projects ask for.
 * @param {string[]} projects
 * @returns {string[]}
 */
function installedFiles(projects) {
  const folders = projects.flatMap((project) => {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(manifestOf(project), 'utf8'));
    const names = Object.keys({ ...dependencies, ...devDependencies });
    return names.map((name) => join(project, 'node_modules', name));
  });
  return ['node_modules/.pnpm/lock.yaml', ...folders.map(manifestOf)];
}

/**
 * @param {string[]} flags
 * @returns {Promise<void>}
 */
async function runPnpm(flags) {
  console.error('Setting up ndshare...');
  const { status, error } = spawnSync(...withoutShell('npx', [...INSTALL, ...flags]), { stdio: 'inherit' });
  if (status !== 0) throw new Error(`the tools could not be installed${error ? ` (${error.message})` : ''}`);
}

/**
 * Installs the packages of the lock file, unless they are in place.
 * @param {boolean} rootOnly Whether it may leave out those of the benchmarks and checks, which are half.
 * @returns {Promise<void>}
 */
export async function install(rootOnly) {
  const folders = ['.', ...readdirSync('packages').map((name) => join('packages', name))];
  const workspace = folders.filter((folder) => existsSync(manifestOf(folder)));
  const inputs = [LOCK, 'pnpm-workspace.yaml', ...workspace.map(manifestOf)];
  // Some tools have a package for each platform.
  const settings = [process.platform, process.arch, ...INSTALL].join(' ');
  /** @type {(output: string, projects: string[], flags: string[]) => ReturnType<typeof pendingStage>} */
  const pending = (output, projects, flags) =>
    pendingStage(
      output,
      inputs,
      () => runPnpm(flags),
      settings,
      () => installedFiles(projects),
    );
  const whole = pending('node_modules/.modules.yaml', workspace, []);
  await (whole && rootOnly ? pending('node_modules/.pnpm', ['.'], ['--filter', 'ndshare']) : whole)?.();
}
