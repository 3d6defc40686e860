// npm run check:platforms: the release tarball's kernel tests and bits, on other platforms.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { write } from '../build/stage.js';
import { withoutShell } from '../npm.js';
import { bundleInto } from './bundle.js';
import { check, INSTALLED, PROJECT, sameBits } from './check.js';
import { LEFT_OUT, RUNS_DIVISOR } from './guest/thinning.js';
import { PLATFORMS } from './platforms.js';

const AT_ONCE = 2;
const USAGE = `Usage: npm run check:platforms -- [platform...] [--tarball FILE] [--full]

Runs the kernel tests from a tarball on each platform, and compares the bits of searches and k-means with
this machine's. With no platform named, all are checked. All but host need Linux x64.

${Object.entries(PLATFORMS)
  .map(([name, { about, tests }]) => `  ${name.padEnd(16)}${about}${tests === 'none' ? '; bits only' : ''}`)
  .join('\n')}

  --tarball FILE  the package to check; by default, npm run release makes it
  --full          leave out nothing under qemu`;

function release(): string {
  execFileSync(...withoutShell('npm', ['run', '--silent', 'release']), { stdio: 'inherit' });
  return resolve(`out/release/ndshare-${JSON.parse(readFileSync('package.json', 'utf8')).version}.tgz`);
}

function install(tarball: string): void {
  if (!existsSync(tarball)) throw new Error(`there is no tarball ${tarball}`);
  rmSync(PROJECT, { recursive: true, force: true });
  write(join(PROJECT, 'package.json'), '{ "private": true }');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
  execFileSync(...withoutShell('npm', ['install', ...flags, tarball]), { cwd: PROJECT });
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      tarball: { type: 'string' },
      full: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return console.log(USAGE);
  const known = Object.keys(PLATFORMS);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`unknown platform '${unknown}'; the platforms are ${known.join(', ')}`);
  const names = known.filter((name) => positionals.length === 0 || positionals.includes(name));
  const full = values.full ?? false;

  install(values.tarball ? resolve(process.env.INIT_CWD ?? '.', values.tarball) : release());
  const tests = await bundleInto(INSTALLED);
  const reference = await sameBits('reference', [process.execPath]);
  const digest = createHash('sha256').update(JSON.stringify(reference.digests)).digest('hex').slice(0, 16);
  console.log(`The reference is ${reference.node}, ${reference.backend.isa}. Its digest is ${digest}.`);
  if (!full && names.some((name) => PLATFORMS[name].emulates && PLATFORMS[name].tests !== 'none')) {
    console.log(
      `Under qemu, a property gets 1 in ${RUNS_DIVISOR} of its runs, and these tests are left out:`,
    );
    for (const start of LEFT_OUT) console.log(`  ${start}`);
  }

  const queue = names.values();
  const failures: string[] = [];
  const work = async (): Promise<void> => {
    for (const name of queue) failures.push(...(await check(name, { reference, tests, full })));
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  if (failures.length > 0) throw new Error(`failed\n  ${failures.join('\n  ')}`);
  console.log(`Passed on ${names.join(', ')}.`);
}

try {
  await main();
} catch (error) {
  console.error(`check:platforms: ${(error as Error).message}`);
  process.exitCode = 1;
}
