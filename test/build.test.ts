// The native build of a tree of empty sources, by a compiler that only logs its calls.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { addonFile } from '../packages/ndarray/src/kernels/native/addon.js';
import { builtIsas, compileNative } from '../scripts/build/native.js';
import { isasOf } from '../scripts/build/targets.js';

const COMPILER = `#!/usr/bin/env node
  const fs = require('node:fs');
  const args = process.argv.slice(2);
  if (args.at(-1) === '--version') console.log(fs.readFileSync('version', 'utf8'));
  else if (process.env.UNKNOWN && args.some((arg) => /^-m/.test(arg) && arg.includes(process.env.UNKNOWN))) process.exit(1);
  else {
    fs.appendFileSync('calls', args.join(' ') + '\\n');
    fs.writeFileSync(args.at(-1), 'made');
  }`;
const CXX = `"${process.execPath}" cxx`;
const NATIVE = 'packages/ndarray/native';
const isas = isasOf(process);
const derived = Object.keys(isas).filter((isa) => isas[isa].base);
const built = () => Object.keys(isas).filter((isa) => existsSync(addonFile('dist/native', isa)));
const home = process.cwd();
let folder: string;

/** The arguments of each call that compiled or linked. */
async function build(cxx = CXX, thisProcessor = false) {
  vi.stubEnv('CXX', cxx);
  writeFileSync('calls', '');
  await compileNative(thisProcessor);
  return readFileSync('calls', 'utf8').split('\n').slice(0, -1);
}

describe('the native build', () => {
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'ndshare-build-'));
    process.chdir(folder);
    mkdirSync(`${NATIVE}/simd`, { recursive: true });
    for (const name of ['binding.cc', 'system.cc', 'plain.cc', 'simd/dots.h'])
      writeFileSync(`${NATIVE}/${name}`, '');
    writeFileSync(`${NATIVE}/tile.cc`, '#include "simd/dots.h"');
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

  test.skipIf(process.platform === 'win32').each(['CCACHE_DIR=cache  env ./cxx', './other cxx'])(
    'takes CXX=%s',
    async (cxx) => {
      await build(cxx);
      expect(built()).toEqual(Object.keys(isas));
    },
  );

  test('passes on the flags in CXX, and compiles for added dot products only the files that have them', async () => {
    const calls = await build(`"${process.execPath}" 'other cxx' -m64`);
    expect(new Set(calls.map((call) => call.split(' ')[0]))).toEqual(new Set(['-m64']));
    const compiled = (name) => calls.filter((call) => call.includes(name)).length;
    const all = Object.keys(isas).length;
    expect(['tile.cc', 'plain.cc', 'system.cc'].map(compiled)).toEqual([all, all - derived.length, 1]);
  });

  test('starts again for another compiler or version, and only then', async () => {
    const all = (await build()).length;
    expect(await build()).toHaveLength(0);
    expect(await build(`${CXX} -O2`)).toHaveLength(all);
    writeFileSync('version', '2.0');
    expect(await build(`${CXX} -O2`)).toHaveLength(all);
  });

  test('names a compiler that does not run, and keeps no addon that it cannot check', async () => {
    await build();
    await build('./absent -O2');
    expect(console.error).toHaveBeenCalledWith(expect.stringContaining('no C++ compiler (./absent -O2)'));
    expect(built()).toEqual([]);
  });

  test.runIf(derived.length)(
    'leaves out only the dot products that the compiler does not know, but not under CI',
    async () => {
      const unknown = derived.at(-1);
      vi.stubEnv('UNKNOWN', unknown);
      vi.stubEnv('CI', '');
      await build();
      expect(built()).toEqual(Object.keys(isas).filter((isa) => isa !== unknown));
      vi.stubEnv('CI', 'true');
      await expect(build()).rejects.toThrow(unknown);
    },
  );

  test('for one processor, removes the other addons once their sources change', async () => {
    const best = Object.keys(isas).at(-1);
    vi.spyOn(process, 'dlopen').mockImplementation((addon) => {
      addon.exports.supportedIsas = () => [best, 'portable'];
    });
    await build();
    await build(CXX, true);
    expect(builtIsas('dist/native')).toEqual([best, 'portable']);
    writeFileSync(`${NATIVE}/tile.cc`, '#include "simd/dots.h" // changed');
    await build(CXX, true);
    expect(built()).toEqual([best]);
    expect(builtIsas('dist/native')).not.toContain('portable');
  });
});
