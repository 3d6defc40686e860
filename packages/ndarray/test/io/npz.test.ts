import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import yazl from 'yazl';
import { dict, fixture, npyBytes, scratch } from './scratch.js';

function zip(files) {
  const archive = new yazl.ZipFile();
  for (const [name, bytes] of Object.entries(files)) archive.addBuffer(bytes, name);
  archive.end();
  return buffer(archive.outputStream);
}

const ints = (...values) => npyBytes(dict("'<i4'", `(${values.length},)`), Int32Array.from(values));
const word = (text) => npyBytes(dict(`'<U${text.length}'`, '()'), Uint32Array.from(Buffer.from(text)));

test.each([false, true])('round-trips several megabytes with compress %s', async (compress) => {
  const big = nd.arange(700_000).reshape([700, 1000]).T;
  const path = scratch();
  await io.saveNpz(path, { big, ['__proto__']: [1], 'a/b': true }, { compress });
  const loaded = await io.loadNpz(path);
  expect(Object.keys(loaded)).toEqual(['big', '__proto__', 'a/b']);
  expect(nd.all(nd.equal(loaded.big, big))).toBe(true);
  expect(readFileSync(path).length < big.size * 4).toBe(compress);
});

test('names picks arrays, so that one of another dtype does not block the rest', async () => {
  const path = scratch(await zip({ 'a.npy': ints(1), 'title.npy': word('hi'), README: Buffer.from('x') }));
  await expect(io.loadNpz(path)).rejects.toThrow(/array 'title': the dtype '<U2' is str/);
  expect((await io.loadNpz(path, { names: ['a'] })).a.toArray()).toEqual([1]);
  await expect(io.loadNpz(path, { names: ['b'] })).rejects.toThrow(
    /no array 'b'; the archive has \['a', 'title'\]/,
  );
});

test('limits the inflated size', async () => {
  const path = scratch();
  await io.saveNpz(path, { a: nd.zeros([1000]), b: nd.zeros([1000]) }, { compress: true });
  await expect(io.loadNpz(path, { maxBytes: 16_000 })).rejects.toThrow(/16256 bytes but maxBytes is 16000/);
  expect((await io.loadNpz(path, { maxBytes: 16_256 })).b.size).toBe(1000);
});

test('allocates nothing for a size that the archive and the header only claim', async () => {
  const bytes = await zip({ 'a.npy': npyBytes(dict("'|u1'", '(4000000000,)'), new Uint8Array(1000)) });
  bytes.writeUInt32LE(4_000_001_000, bytes.indexOf('PK\x01\x02') + 24);
  const before = process.memoryUsage().arrayBuffers;
  await expect(io.loadNpz(scratch(bytes))).rejects.toThrow(/inflates to less than it claims/);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e8);
});

test('refuses bad arguments and other files', async () => {
  await expect(io.saveNpz(scratch(), nd.zeros([1]))).rejects.toThrow(/name each array/);
  await expect(io.saveNpz(scratch(), { '../a': [1] })).rejects.toThrow(/use a plain name/);
  await expect(io.saveNpz(scratch(), { a: ['x'] })).rejects.toThrow(/array 'a'/);
  await expect(io.saveSparseNpz(scratch(), [[1]])).rejects.toThrow(/csrFromDense/);
  await expect(io.loadNpz(fixture('numpy/version-1.npy'))).rejects.toThrow(/use loadNpy/);
  await expect(io.loadSparseNpz(fixture('numpy/stored.npz'))).rejects.toThrow(/use loadNpz/);
});

test('round-trips rows cut from a sparse matrix', async () => {
  const path = scratch();
  await io.saveSparseNpz(
    path,
    nd
      .csrFromDense([
        [1, 0],
        [0, 2],
        [3, 4],
      ])
      .slice('1:'),
  );
  expect((await io.loadSparseNpz(path)).toDense().toArray()).toEqual([
    [0, 2],
    [3, 4],
  ]);
});

test('sums repeats in COO, and checks what the file claims', async () => {
  const coo = {
    'format.npy': word('coo'),
    'shape.npy': ints(1, 2),
    'data.npy': ints(3, 4),
    'row.npy': ints(0, 0),
    'col.npy': ints(1, 1),
  };
  const load = async (changes) => io.loadSparseNpz(scratch(await zip({ ...coo, ...changes })));
  const coords = npyBytes(dict("'<i4'", '(2, 2)'), Int32Array.of(0, 0, 1, 0));
  expect((await load({})).toDense().toArray()).toEqual([[0, 7]]);
  expect((await load({ 'coords.npy': coords })).toDense().toArray()).toEqual([[4, 3]]);
  await expect(load({ 'col.npy': ints(1, 2) })).rejects.toThrow(/column 2/);
  await expect(load({ 'shape.npy': ints(2e9, 2) })).rejects.toThrow(/2000000000 rows for 2 values.*maxBytes/);
  await expect(load({ 'format.npy': word('dia') })).rejects.toThrow(/'dia' is not supported/);
});

test('loadNpz tells a sparse matrix from arrays of the same names', async () => {
  const path = scratch();
  await io.saveSparseNpz(path, nd.csrFromDense([[1]]));
  await expect(io.loadNpz(path)).rejects.toThrow(/use loadSparseNpz/);
  await io.saveNpz(path, { format: [1], shape: [2], data: [3] });
  expect(Object.keys(await io.loadNpz(path))).toEqual(['format', 'shape', 'data']);
});

test('any name is a key, and bytes after the archive are ignored', async () => {
  const keys = ['W:0', '/layer/w', 'a\\b', 'a/b', '../up'];
  // yazl refuses such names, so each replaces a plain one of its length.
  const plain = (key, i) => `${String(i).repeat(key.length)}.npy`;
  let text = (await zip(Object.fromEntries(keys.map((key, i) => [plain(key, i), ints(i)])))).toString(
    'latin1',
  );
  for (const [i, key] of keys.entries()) text = text.replaceAll(plain(key, i), `${key}.npy`);
  for (const tail of ['', '\n', '\0'.repeat(5000)]) {
    const loaded = await io.loadNpz(scratch(Buffer.from(text + tail, 'latin1')));
    expect(Object.entries(loaded).map(([key, array]) => [key, array.get(0)])).toEqual(
      keys.map((key, i) => [key, i]),
    );
  }
});

test.each(['csr', 'csc'])('%s may have spare storage, and takes a dtype', async (format) => {
  const parts = {
    format: word(format),
    shape: ints(2, 2),
    data: ints(3, 3, 9),
    indices: ints(1, 0, 77),
    indptr: ints(0, 1, 2),
  };
  const path = scratch(
    await zip(Object.fromEntries(Object.entries(parts).map(([name, bytes]) => [`${name}.npy`, bytes]))),
  );
  const matrix = await io.loadSparseNpz(path, { dtype: 'float32' });
  expect([matrix.dtype, matrix.nnz, matrix.toDense().toArray()]).toEqual([
    'float32',
    2,
    [
      [0, 3],
      [3, 0],
    ],
  ]);
});

test('the checksum covers every piece of a stored array, also one that is converted', async () => {
  const path = scratch();
  await io.saveNpz(path, { a: nd.arange(3_000_000) });
  const { a } = await io.loadNpz(path, { dtype: 'int32' });
  expect([a.dtype, a.get(-1)]).toEqual(['int32', 2_999_999]);
  const bytes = readFileSync(path);
  bytes[13_000_000] ^= 1;
  await expect(io.loadNpz(scratch(bytes))).rejects.toThrow(/checksum is wrong/);
});
