// Fetches the packages that hold real data, through their ordinary clients, without installing them.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withoutShell } from '../../../../scripts/npm.js';
import { inFolder } from '../harness/exchange.js';

function run(cwd: string, program: string, args: readonly string[]): void {
  execFileSync(...withoutShell(program, args), { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
}

/** Lends `read` the folder of an npm package. */
export function withNpmPackage<Value>(name: string, read: (folder: string) => Value): Promise<Value> {
  return inFolder(async (folder) => {
    console.error(`  Fetching npm's ${name}...`);
    run(folder, 'npm', ['install', '--prefix', '.', '--ignore-scripts', '--no-audit', '--no-fund', name]);
    return read(join(folder, 'node_modules', name.replace(/@[^@]*$/, '')));
  });
}

/** Lends `read` the folder `path` of a Debian package: the installed one, or else a copy. */
export async function withDebianFolder<Value>(
  name: string,
  path: string,
  read: (folder: string) => Value | Promise<Value>,
): Promise<Value> {
  if (existsSync(path)) return read(path);
  return inFolder(async (folder) => {
    console.error(`  Fetching Debian's ${name}...`);
    try {
      run(folder, 'apt-get', ['download', name]);
      run(folder, 'dpkg-deb', ['--extract', readdirSync(folder)[0], '.']);
    } catch (cause) {
      throw new Error(`${path} is missing, and so is Debian's ${name}; run \`apt-get update\``, { cause });
    }
    return read(join(folder, path));
  });
}
