// Choosing a back end happens once a thread, so each case runs a copy of dist/ in its own process.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { addonFile } from '../packages/ndarray/src/kernels/native/addon.js';
import { builtIsas } from '../scripts/build/native.js';

const dist = resolve(import.meta.dirname, '../dist');
const isas = builtIsas(join(dist, 'native'));
const folder = mkdtempSync(join(tmpdir(), 'ndshare-backend-'));

const PROGRAM = `
  import * as nd from './index.js';
  // Makes one function of the addons whose names match go wrong, by doing no work.
  const { WRONG, WRONG_IN } = process.env;
  const { dlopen } = process;
  process.dlopen = (module, file) => {
    dlopen(module, file);
    const right = module.exports[WRONG];
    if (right && file.includes(WRONG_IN)) module.exports[WRONG] = (...args) => (args.length > 2 ? 0 : right(...args));
  };
  try {
    if (process.env.HOG) {
      nd.backend();
      globalThis.hog = [];
      try { for (;;) hog.push(new WebAssembly.Memory({ initial: 1 })); } catch {}
    }
    const data = nd.rng(1).normal([2000, 32], { dtype: 'float32' });
    const { indices } = nd.knn(data, data.slice('::10'), { k: 2 });
    console.log(JSON.stringify({ ...nd.backend(), total: Number(nd.sum(indices.slice(':, 0'))) }));
  } catch (error) {
    console.log(JSON.stringify({ error: error.message }));
  }`;
// Each query's nearest row is itself: 0 + 10 + ... + 1990.
const total = 199_000;

beforeAll(() => {
  for (const copy of ['whole', 'missing', 'broken', 'best missing', 'best broken', 'probe missing']) {
    cpSync(dist, join(folder, copy), { recursive: true, filter: (path) => path !== join(dist, 'types') });
    writeFileSync(join(folder, copy, 'main.js'), PROGRAM);
  }
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  rmSync(join(folder, 'missing/native'), { recursive: true, force: true });
  if (!isas.length) return;
  const addon = (copy: string, isa: string) => addonFile(join(folder, copy, 'native'), isa);
  for (const isa of isas) writeFileSync(addon('broken', isa), 'not a library');
  writeFileSync(addon('best broken', isas[0]), 'not a library');
  rmSync(addon('best missing', isas[0]));
  rmSync(addon('probe missing', 'probe'));
});
afterAll(() => rmSync(folder, { recursive: true }));

async function run(copy: string, env = {}, { flags = [] as string[], gigabytes = 0 } = {}) {
  const node = [process.execPath, ...flags, join(folder, copy, 'main.js')];
  const [program, ...args] = gigabytes
    ? ['sh', '-c', `ulimit -v ${gigabytes * 2 ** 20}; exec "$@"`, 'sh', ...node]
    : node;
  return JSON.parse((await promisify(execFile)(program, args, { env })).stdout);
}

const failure = (pattern: RegExp) => ({ error: expect.stringMatching(pattern) });

describe.concurrent.runIf(isas.length)('with the addon', () => {
  test('the best instruction set is chosen', async () => {
    expect(await run('whole')).toEqual({ name: 'native', isa: isas[0], total });
  });

  test('NDSHARE_ISA forces another', async () => {
    expect(await run('whole', { NDSHARE_ISA: 'portable' })).toEqual({
      name: 'native',
      isa: 'portable',
      total,
    });
    expect(await run('whole', { NDSHARE_ISA: 'mmx' })).toEqual(failure(/NDSHARE_ISA.*mmx.*portable/));
  });

  test('the best is found without the probe', async () => {
    expect(await run('probe missing')).toEqual({ name: 'native', isa: isas[0], total });
  });

  test('wasm serves under --no-addons', async () => {
    expect(await run('whole', {}, { flags: ['--no-addons'] })).toMatchObject({ name: 'wasm', total });
  });
});

describe.concurrent.runIf(isas.length > 1).each(['missing', 'broken'])(
  'when the best addon is %s',
  (fault) => {
    test('the next one down serves, and says why', async () => {
      const reason = expect.stringMatching(`^${isas[0]} did not load: .*${isas[0]}\\.node`);
      for (const env of [{}, { NDSHARE_BACKEND: 'native' }])
        expect(await run(`best ${fault}`, env)).toEqual({ name: 'native', isa: isas[1], reason, total });
    });

    test('forcing it is an error', async () => {
      expect(await run(`best ${fault}`, { NDSHARE_ISA: isas[0] })).toEqual(failure(/did not load.*unset/));
    });
  },
);

describe.concurrent.runIf(isas.length)('an addon that gives a wrong answer', () => {
  test.each([
    ['distanceBlock', 'distance'],
    ['distancePairs', 'pair'],
    ['quantiseRows', '-bit search'],
    ['quantisedScan', '-bit search'],
    ['quantisedGains', '-bit seeding'],
    ['assignByCodes', '-bit k-means'],
    ['assignExactly', 'exact k-means'],
    ['offerAll', 'heap'],
    ['multiplyBlock', 'matmul'],
    ['stream_multiply', 'elementwise'],
    ['math_exp', 'exp'],
    ['fold', 'sum'],
    ['sort', 'sort'],
    ['gather', 'gather'],
    ['addPostings', 'sparse'],
  ])('in %s leaves wasm to serve, and says why', async (WRONG, kernel) => {
    const reason = expect.stringMatching(`^native did not load: its .*${kernel} kernel gave .+ known answer`);
    expect(await run('whole', { WRONG, WRONG_IN: '.node' })).toEqual({
      name: 'wasm',
      isa: 'simd128',
      reason,
      total,
    });
  });

  const env = { WRONG: 'quantisedScan', WRONG_IN: `-${isas[0]}.node` };

  test.runIf(isas.length > 1)('gives way to the next instruction set', async () => {
    const reason = expect.stringMatching(`^${isas[0]} did not load: its .+ search kernel gave`);
    expect(await run('whole', env)).toEqual({ name: 'native', isa: isas[1], reason, total });
  });

  test('is an error when it is forced', async () => {
    expect(await run('whole', { ...env, NDSHARE_ISA: isas[0] })).toEqual(failure(/known answer.*unset/));
  });
});

describe.concurrent('a forced back end', () => {
  test.each(['wasm', 'js'])('%s is used', async (name) => {
    const reason = `NDSHARE_BACKEND is ${name}`;
    expect(await run('whole', { NDSHARE_BACKEND: name })).toMatchObject({ name, reason, total });
  });

  test('must exist', async () => {
    expect(await run('whole', { NDSHARE_BACKEND: 'gpu' })).toEqual(
      failure(/NDSHARE_BACKEND.*gpu.*native.*wasm.*js/),
    );
  });
});

describe.concurrent.each(['missing', 'broken'])('a %s addon', (copy) => {
  test('leaves wasm to serve, and says why', async () => {
    const reason = expect.stringMatching(/^native did not load: .*\.node.*C\+\+ compiler/);
    expect(await run(copy)).toEqual({ name: 'wasm', isa: 'simd128', reason, total });
  });

  test('is an error when native is forced', async () => {
    expect(await run(copy, { NDSHARE_BACKEND: 'native' })).toEqual(
      failure(/native did not load.*unset NDSHARE_BACKEND/),
    );
  });
});

// V8 reserves 10 GiB of addresses for each wasm memory.
describe.concurrent.runIf(process.platform === 'linux')('under a limit on address space', () => {
  test.runIf(isas.length)('native needs no wasm memory', async () => {
    expect(await run('whole', {}, { gigabytes: 4 })).toMatchObject({ name: 'native', total });
  });

  test('js serves when no wasm memory can be had', async () => {
    const reason = expect.stringMatching(/native did not load.*wasm did not load.*memory/i);
    expect(await run('missing', {}, { gigabytes: 4 })).toMatchObject({ name: 'js', reason, total });
  });

  test('js serves the kernels that come too late for a wasm memory', async () => {
    const reason = expect.stringMatching(/for some kernels.*they run on js/);
    expect(await run('missing', { HOG: '1' }, { gigabytes: 16 })).toMatchObject({
      name: 'wasm',
      reason,
      total,
    });
  });

  test.each([4, 16])('forced wasm is an error in %i GiB', async (gigabytes) => {
    const result = await run('whole', { NDSHARE_BACKEND: 'wasm', HOG: '1' }, { gigabytes });
    expect(result).toEqual(failure(/wasm did not load.*unset NDSHARE_BACKEND/));
  });
});

test('js serves where there is no WebAssembly', async () => {
  expect(
    await run('missing', {}, { flags: ['--import', 'data:text/javascript,delete globalThis.WebAssembly'] }),
  ).toMatchObject({ name: 'js', total });
});
