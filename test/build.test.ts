// The native build of a tree of empty sources, by a compiler that only logs its calls.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { addonFile } from '../packages/ndarray/src/kernels/native/addon.js';
import { compileNative } from '../scripts/build/native.js';

const COMPILER = `#!/bin/sh
for last; do :; done
if [ "$last" = --version ]; then cat version; else echo "$1" >> calls; echo made > "$last"; fi`;
const PORTABLE = addonFile('dist/native', 'portable');
const home = process.cwd();
let folder: string;

/** The first argument of each call that compiled or linked. */
async function build(cxx: string, thisProcessor = false) {
  vi.stubEnv('CXX', cxx);
  writeFileSync('calls', '');
  await compileNative(thisProcessor);
  return readFileSync('calls', 'utf8').split('\n').slice(0, -1);
}

describe.skipIf(process.platform === 'win32')('the native build', () => {
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'ndshare-build-'));
    process.chdir(folder);
    mkdirSync('packages/ndarray/native', { recursive: true });
    for (const name of ['binding', 'system', 'kernel'])
      writeFileSync(`packages/ndarray/native/${name}.cc`, '');
    for (const name of ['cxx', 'other cxx']) writeFileSync(name, COMPILER, { mode: 0o755 });
    writeFileSync('version', '1.0');
    vi.spyOn(console, 'error').mockImplementation(() => {});
  });
  afterEach(() => {
    process.chdir(home);
    rmSync(folder, { recursive: true });
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });

  test.each(['env ./cxx', 'CCACHE_DIR=cache  ./cxx', './other cxx', "env './other cxx'"])(
    'takes CXX=%s',
    async (cxx) => {
      await build(cxx);
      expect(existsSync(PORTABLE)).toBe(true);
    },
  );

  test('passes on the flags in CXX', async () => {
    expect(new Set(await build('./cxx -m64'))).toEqual(new Set(['-m64']));
  });

  test('starts again for another compiler or version, and only then', async () => {
    const all = (await build('./cxx')).length;
    expect(all).toBeGreaterThan(3);
    expect(await build('./cxx')).toHaveLength(0);
    expect(await build('./other cxx')).toHaveLength(all);
    writeFileSync('version', '2.0');
    expect(await build('./other cxx')).toHaveLength(all);
  });

  test('names a compiler that does not run', async () => {
    await build('env ./absent');
    expect(console.error).toHaveBeenCalledWith(expect.stringContaining('no C++ compiler (env ./absent)'));
  });

  test('for one processor, removes the other addons once their sources change', async () => {
    await build('./cxx');
    await build('./cxx', true);
    expect(existsSync(PORTABLE)).toBe(true);
    writeFileSync('packages/ndarray/native/kernel.cc', '// changed');
    await build('./cxx', true);
    expect(existsSync(PORTABLE)).toBe(false);
  });
});
