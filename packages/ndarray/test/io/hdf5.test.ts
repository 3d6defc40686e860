// h5wasm writes these files. `npm run check:files` reads those of h5py, in every dtype and byte order.
import fs from 'node:fs';
import { basename } from 'node:path';
import fc from 'fast-check';
import h5wasm from 'h5wasm/node';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { reactive, scratch } from './scratch.js';

await h5wasm.ready;

function written(fill, path = scratch()) {
  const file = new h5wasm.File(path, 'w');
  fill(file);
  file.close();
  return path;
}

const add = (group, name, array, options = {}) =>
  group.create_dataset({ name, data: array.copy().data, shape: [...array.shape], ...options });
const holding = (array, options) => written((file) => add(file, 'x', array, options));
const areEqual = (a, b) =>
  expect([a.dtype, a.shape, nd.all(nd.equal(a, b))]).toEqual([b.dtype, b.shape, true]);
const numbers = nd.arange(600).reshape([50, 4, 3]);

test.each(['int8', 'uint16', 'int32', 'uint64', 'float32', 'float64'])(
  'reads %s at any path',
  async (dtype) => {
    const array = numbers.astype(dtype);
    const path = written((file) => add(file.create_group('run').create_group('größe'), 'a b', array));
    for (const dataset of ['run/größe/a b', '/run/größe/a b', undefined])
      areEqual(await io.loadHdf5(path, { dataset }), array);
  },
);

test('any ranges of any chunks, read together, match the array', () => {
  const chunks = fc.tuple(
    fc.integer({ min: 1, max: 50 }),
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 1, max: 3 }),
  );
  const ranges = fc.array(fc.tuple(fc.nat(50), fc.nat(50)), { minLength: 1, maxLength: 6 });
  return fc.assert(
    fc.asyncProperty(chunks, fc.nat(6000), ranges, async (chunks, cacheBytes, pairs) => {
      const path = holding(numbers, { chunks, compression: 'gzip' });
      const file = await io.openHdf5(path, { cacheBytes, dtype: 'int16' });
      const check = async (pair) => {
        const [start, end] = pair.toSorted((a, b) => a - b);
        areEqual(await file.rows(start, end), numbers.slice(`${start}:${end}`).astype('int16'));
        expect(file.stats.bytes).toBeLessThanOrEqual(cacheBytes);
      };
      await Promise.all([...pairs.map(check), file.close()]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([[undefined], [[700, 9]], [[1, 1000]], [[1201, 1]]])(
  'reads several tiles with chunks %j',
  async (chunks) => {
    const array = nd.arange(1_201_000).reshape([1201, 1000]);
    areEqual(await io.loadHdf5(holding(array, { chunks })), array);
  },
);

test('streams into knn and kmeans, also from behind a Proxy', async () => {
  const points = nd.rng(1).normal([900, 12]).astype('float32');
  const file = reactive(await io.openHdf5(holding(points, { chunks: [128, 5], compression: 'gzip' })));
  const pool = createPool({ workers: 2 });
  onTestFinished(() => Promise.all([pool.close(), file.close()]));
  const queries = await file.rows(890);
  areEqual(
    (await pool.knn(file, queries, { k: 3 })).indices,
    nd.knn(points, points.slice('890:'), { k: 3 }).indices,
  );
  areEqual((await pool.kmeans(file, { k: 4 })).centroids, nd.kmeans(points, { k: 4 }).centroids);
});

test("a missing data set's error lists those that exist", async () => {
  const path = written((file) => {
    add(file.create_group('run'), 'train', numbers);
    add(file, 'test', numbers);
    file.create_soft_link('/nowhere', 'dangling');
  });
  const list = "; the file has 'run/train', 'test'";
  await expect(io.loadHdf5(path)).rejects.toThrow(`dataset is missing${list}`);
  for (const dataset of ['train', 'run', 'run/x/y', 'test/x', 'dangling', '/']) {
    await expect(io.openHdf5(path, { dataset })).rejects.toThrow(`no data set '${dataset}'${list}`);
  }
});

test('refuses other types, other files and bad options', async () => {
  const words = written((file) => file.create_dataset({ name: 'x', data: ['a', 'b'] }));
  await expect(io.loadHdf5(words)).rejects.toThrow(/data set 'x': its type is string/);
  await expect(io.openHdf5(written((file) => file.create_dataset({ name: 'x', data: 1 })))).rejects.toThrow(
    /0-d.*loadHdf5/,
  );
  await expect(io.loadHdf5(scratch('a,b\n'))).rejects.toThrow(/not an HDF5 file/);
  await expect(io.loadHdf5(scratch(''))).rejects.toThrow(/not an HDF5 file/);
  await expect(io.loadHdf5(scratch())).rejects.toThrow(/ENOENT/);
  await expect(io.loadHdf5(words, 'x')).rejects.toThrow(/\{ dataset: … \}/);
  await expect(io.loadHdf5(words, { dataset: 3 })).rejects.toThrow(/dataset is 3/);
  await expect(io.loadHdf5(holding(numbers), { dtype: 'uint8' })).rejects.toThrow(/256 does not fit uint8/);
});

test('limits the inflated size', async () => {
  const path = holding(nd.zeros([1000, 100]), { chunks: [100, 100], compression: 'gzip' });
  await expect(io.loadHdf5(path, { maxBytes: 799_999 })).rejects.toThrow(
    /800000 bytes but maxBytes is 799999/,
  );
  expect((await io.loadHdf5(path, { maxBytes: 800_000 })).size).toBe(100_000);
  const grown = written((file) =>
    add(file, 'x', nd.zeros([1]), { chunks: [1], maxshape: [null] }).resize([3e9]),
  );
  await expect(io.loadHdf5(grown)).rejects.toThrow(/24000000000 bytes but maxBytes is 17179869184/);
});

test('a file that is cut off, before or after it is opened, or damaged, is refused', async () => {
  const path = holding(numbers);
  const bytes = fs.readFileSync(path);
  for (let length = 8; length < bytes.length; length += 397) {
    await expect(io.loadHdf5(scratch(bytes.subarray(0, length)))).rejects.toThrow(/cut off/);
  }
  for (const shrinking of [path, holding(numbers, { chunks: [50, 4, 3] })]) {
    const file = await io.openHdf5(shrinking);
    fs.truncateSync(shrinking, fs.statSync(shrinking).size - 100);
    await expect(file.rows(0)).rejects.toThrow(/cut off/);
    await file.close();
  }
  const packed = fs.readFileSync(holding(numbers, { chunks: [50, 4, 3], compression: 'gzip' }));
  packed[packed.length - 100] ^= 0x55;
  await expect(io.loadHdf5(scratch(packed))).rejects.toThrow(/data set 'x': the file is damaged/);
});

test("follows a link to another file only within the file's folder", async () => {
  const place = scratch();
  fs.mkdirSync(place);
  const [inside, outside] = [written((file) => add(file, 'x', numbers), `${place}/in`), holding(numbers)];
  const path = written((file) => {
    file.create_external_link(basename(inside), 'x', 'near');
    file.create_external_link(outside, 'x', 'far');
  }, `${place}/links`);
  areEqual(await io.loadHdf5(path, { dataset: 'near' }), numbers);
  await expect(io.loadHdf5(path, { dataset: 'far' })).rejects.toThrow(/not in this file's folder/);
});

test('refuses numbers whose bits lie otherwise, which h5wasm would misread', async () => {
  // The start of each datatype: class and version, flags, size, offset and precision.
  const [single, short] = ['11201f000400000000002000', '100800000200000000001000'];
  for (const [dtype, type, at, value, message] of [
    ['float32', single, 13, 7, /a float of 32 bits, 7 of them for the exponent/],
    ['int16', short, 10, 12, /an integer of 12 bits/],
  ]) {
    const path = scratch();
    const file = new h5wasm.File(path, 'w', { libver: ['earliest', 'latest'] });
    add(file, 'x', numbers.astype(dtype));
    file.close();
    const bytes = fs.readFileSync(path);
    bytes[bytes.indexOf(type, 0, 'hex') + at] = value;
    await expect(io.loadHdf5(scratch(bytes))).rejects.toThrow(message);
  }
});

test.each(['earliest', 'latest'])(
  'a contiguous data set in the %s format is read without h5wasm',
  async (version) => {
    const path = scratch();
    const file = new h5wasm.File(path, 'w', { libver: [version, 'latest'] });
    add(file, 'x', numbers);
    file.close();
    const read = vi.spyOn(await h5wasm.ready, 'get_dataset_data');
    onTestFinished(() => read.mockRestore());
    areEqual(await io.loadHdf5(path), numbers);
    expect(read).not.toHaveBeenCalled();
    await io.loadHdf5(holding(numbers, { chunks: [5, 4, 3] }));
    expect(read).toHaveBeenCalled();
  },
);
