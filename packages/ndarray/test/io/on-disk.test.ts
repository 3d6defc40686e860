import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { reactive, scratch } from './scratch.js';

const READ_ROWS = Symbol.for('ndshare.readRows');

async function opened(array, options) {
  const path = scratch();
  await io.saveNpy(path, array);
  return io.openNpy(path, options);
}

test('any ranges, read together, match the array and stay within the cache', () => {
  const ranges = fc.array(fc.tuple(fc.nat(50), fc.nat(50)), { minLength: 1, maxLength: 8 });
  return fc.assert(
    fc.asyncProperty(fc.boolean(), fc.nat(3000), ranges, async (fortran, cacheBytes, pairs) => {
      const array = fortran ? nd.arange(300).reshape([3, 2, 50]).T : nd.arange(300).reshape([50, 2, 3]);
      const file = await opened(array, { cacheBytes });
      const check = async (pair) => {
        const [start, end] = pair.toSorted((a, b) => a - b);
        const expected = array.slice(`${start}:${end}`).toArray();
        const out = nd.zeros([end - start + 1, 2, 3]).slice('1:');
        await file[READ_ROWS](start, out);
        expect([(await file.rows(start, end)).toArray(), out.toArray()]).toEqual([expected, expected]);
        expect(file.stats.bytes).toBeLessThanOrEqual(cacheBytes);
      };
      await Promise.all(pairs.map(check));
      await file.close();
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('the cache drops the block that was used least recently', async () => {
  const file = await opened(nd.arange(20), { cacheBytes: 64 });
  for (const row of [0, 1, 2, 3, 4, 5, 6, 7, 0, 8]) (await file.rows(row, row + 1)).fill(-1);
  expect(file.stats).toEqual({ hits: 1, misses: 9, bytes: 64 });
  expect((await file.rows(0, 1)).toArray()).toEqual([0]);
  expect(file.stats.hits).toBe(2);
  await file.rows(1, 2);
  expect(file.stats.misses).toBe(10);
  await file.close();
});

test('refuses bad ranges, and closes after reads in progress', async () => {
  const file = await opened(nd.arange(5));
  await expect(file.rows(0, 6)).rejects.toThrow(/end is 6/);
  await expect(file.rows(-1, 2)).rejects.toThrow(/start is -1/);
  const [rows] = await Promise.all([file.rows(3), file.close(), file.close()]);
  expect(rows.toArray()).toEqual([3, 4]);
  await expect(file.rows(0, 1)).rejects.toThrow(/closed/);
  await expect(opened(nd.array(1))).rejects.toThrow(/0-d/);
});

test('a file that shrinks while open gives an error, which is not cached', async () => {
  const path = scratch();
  await io.saveNpy(path, nd.arange(5));
  const file = await io.openNpy(path);
  truncateSync(path, 130);
  await expect(file.rows(0, 1)).rejects.toThrow(/cut off/);
  expect(file.stats.bytes).toBe(0);
  await file.close();
});

test('appends land in order, and the file opens at every step', async () => {
  const path = scratch();
  const writer = await io.createNpy(path, { dtype: 'int16', rowShape: [2] });
  expect((await io.loadNpy(path)).shape).toEqual([0, 2]);
  await Promise.all([writer.append([[1, 2]]), writer.append([]), writer.append([3, 4]), writer.flush()]);
  await expect(writer.append([[1, 2, 3]])).rejects.toThrow(/shape \[1, 3\] but rowShape is \[2\]/);
  await expect(writer.append([1, 1e6])).rejects.toThrow(/does not fit int16/);
  await writer.append(
    nd.array([
      [5, 7],
      [6, 8],
    ]).T,
  );
  expect(writer.shape).toEqual([4, 2]);
  expect((await io.loadNpy(path)).toArray()).toEqual([
    [1, 2],
    [3, 4],
    [5, 6],
    [7, 8],
  ]);
  await writer.close();
  await expect(writer.append([1, 2])).rejects.toThrow(/closed/);
});

test('what was appended outlives a kill', async () => {
  const path = scratch();
  const program = `
    import { createNpy } from 'ndshare/io';
    const writer = await createNpy(process.argv[1], { rowShape: [100] });
    for (let i = 0; i < 5000; i++) {
      await writer.append(new Float64Array(100).fill(i));
      if (i === 120) console.log('written');
    }
    setTimeout(() => {}, 30000);`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program, path]);
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  await once(child, 'exit');
  const last = (await io.loadNpy(path)).slice(':, -1').toArray();
  expect(last.length).toBeGreaterThan(120);
  expect(last).toEqual([...last.keys()]);
});

test('append refuses values that it would wrap round or drop', async () => {
  const writer = await io.createNpy(scratch(), { dtype: 'uint8' });
  await expect(writer.append(nd.array([1, 256]))).rejects.toThrow(/256 does not fit uint8/);
  await expect(writer.append(1, 2)).rejects.toThrow(/second argument/);
  await writer.close();
  expect(writer.shape).toEqual([0]);
});

test('readers and writers work behind a Proxy', async () => {
  const path = scratch();
  const writer = reactive(await io.createNpy(path));
  await Promise.all([writer.append([1, 2, 3]), writer.close()]);
  const file = reactive(await io.openNpy(path));
  expect([(await file.rows(1)).toArray(), file.shape, file.stats.misses]).toEqual([[2, 3], [3], 1]);
  await file.close();
});
