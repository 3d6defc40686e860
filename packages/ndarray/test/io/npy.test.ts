import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { dict, fixture, folder, isPosix, npyBytes, scratch } from './scratch.js';

const pair = new Float64Array([1.5, -2]);

test.each([
  ['Python 2', npyBytes("{u'descr': u'<f8', 'fortran_order': False, 'shape': (2L,), }\n", pair)],
  ['another key order', npyBytes('{"shape":(2,),"fortran_order":True,"descr":"=f8"}', pair)],
  ['over 255 bytes', npyBytes(dict("'<f8'", '(2,)').padEnd(999), pair)],
  ['over 65,535 bytes', npyBytes(dict("'<f8'", '(2,)').padEnd(70_001), pair, 2)],
])('reads a header: %s', async (_, bytes) => {
  const array = await io.loadNpy(pathToFileURL(scratch(bytes)));
  expect(array.toArray()).toEqual([1.5, -2]);
  expect(array.data.buffer).toBeInstanceOf(SharedArrayBuffer);
});

test.each([
  [npyBytes(dict("'|O'", '(2,)'), pair), /object \(pickled/],
  [npyBytes(dict("'<c16'", '(1,)'), pair), /'<c16' is complex128/],
  [npyBytes(dict("'<M8[ns]'", '(2,)'), pair), /datetime64/],
  [npyBytes(dict("'<U2'", '(2,)'), pair), /is str/],
  [npyBytes(dict("[('a', '<f8')]", '(2,)'), pair), /structured/],
  [npyBytes(dict("'<f8'", '(1000000, 1000000)'), pair), /needs 8000000000000 bytes of data but there are 16/],
  [npyBytes(dict("'<f8'", `(0, ${'9'.repeat(400)})`)), /too large/],
  [npyBytes(dict("'<f8'", '(-1,)'), pair), /damaged/],
  [npyBytes(dict("'<f8'", '(1 + 1,)'), pair), /damaged/],
  [npyBytes(dict("'<f8'", '('.repeat(50_000))), /nested more than 32 deep, which is the limit/],
  [npyBytes(dict("'<f8'", `(${'1,'.repeat(65)})`), pair), /65 axes; the limit is 64/],
  [npyBytes(' '.repeat(2 ** 20 + 1), pair, 2), /the limit is 1048576/],
  [npyBytes('{}', pair, 4), /version 4.0/],
  [readFileSync(fixture('numpy/stored.npz')), /use loadNpz/],
  ['a,b\n1,2\n', /use loadCsv/],
  ['', /is empty/],
])('refuses bad file %#', async (bytes, message) => {
  await expect(io.loadNpy(scratch(bytes))).rejects.toThrow(message);
  await expect(io.openNpy(scratch(bytes))).rejects.toThrow(message);
});

test('names a path that is wrong, and keeps the code', async () => {
  await expect(io.loadNpy(scratch())).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(io.loadNpy(folder)).rejects.toThrow(/is a folder/);
  await expect(io.saveNpy(`${scratch()}/a.npy`, [1])).rejects.toThrow(/a\.npy: no such file or folder/);
  await expect(io.saveNpy(nd.zeros([1]), 'a.npy')).rejects.toThrow(/path is an instance of NDArray/);
});

test('any non-zero byte is true', async () => {
  const array = await io.loadNpy(scratch(npyBytes(dict("'|b1'", '(3,)'), Uint8Array.of(0, 1, 7))));
  expect([...array.data]).toEqual([0, 1, 1]);
});

test('converts big-endian float16 across several pieces', async () => {
  const count = 2 ** 20 + 5;
  const halves = Uint16Array.from({ length: count }, (_, i) => [0x003c, 0x00c0, 0x0100][i % 3]);
  const { data } = await io.loadNpy(scratch(npyBytes(dict("'>f2'", `(${count},)`), halves)));
  expect(data.findIndex((value, i) => value !== [1, -2, 2 ** -24][i % 3])).toBe(-1);
});

test('saves views that take several pieces', async () => {
  const whole = nd.arange(2_400_000).reshape([2, 1200, 1000]);
  for (const view of [whole.slice(':, ::-1'), whole.slice('1'), whole.T]) {
    const path = scratch();
    await io.saveNpy(path, view);
    const loaded = await io.loadNpy(path);
    expect(loaded.shape).toEqual(view.shape);
    expect(nd.all(nd.equal(loaded, view))).toBe(true);
  }
});

test.runIf(isPosix)('a save keeps a link and a mode', async () => {
  const [target, link] = [scratch('old'), scratch()];
  chmodSync(target, 0o660);
  symlinkSync(target, link);
  await io.saveNpy(link, [1]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(target).mode & 0o777).toBe(0o660);
  expect((await io.loadNpy(target)).toArray()).toEqual([1]);
});

test.runIf(isPosix)('a write that fails half way leaves the old file whole, and nothing else', async () => {
  const place = scratch();
  mkdirSync(place);
  await io.saveNpy(`${place}/a`, [7]);
  const program = `
    import * as io from 'ndshare/io';
    const [path, big] = [process.argv[1], new Float64Array(200000)];
    const report = (error) => console.log(error.code);
    await io.saveNpy(path + '/a', big).catch(report);
    await io.saveNpz(path + '/a', { big }).catch(report);
    await io.saveCsv(path + '/a', big).catch(report);
    const writer = await io.createNpy(path + '/b');
    await writer.append([1]);
    await writer.append(big).catch(report);
    await writer.append([2]);
    await writer.close();`;
  // A limit on file size stands for a full disk.
  const script = 'ulimit -f 64; exec "$0" --input-type=module -e "$1" "$2"';
  const { stdout } = spawnSync('sh', ['-c', script, process.execPath, program, place], { encoding: 'utf8' });
  expect(stdout).toBe('EFBIG\n'.repeat(4));
  expect(readdirSync(place)).toEqual(['a', 'b']);
  expect((await io.loadNpy(`${place}/a`)).toArray()).toEqual([7]);
  expect((await io.loadNpy(`${place}/b`)).toArray()).toEqual([1, 2]);
  expect(statSync(`${place}/b`).size).toBe(128 + 16);
});

test('takes a file: URL as a string, and refuses what is no path or would be ignored', async () => {
  const url = pathToFileURL(scratch(undefined, ' a.npy')).href;
  await io.saveNpy(url, [1, 2]);
  expect((await Promise.all([url].map(io.loadNpy)))[0].toArray()).toEqual([1, 2]);
  await expect(io.loadNpy(url, { mmap: true })).rejects.toThrow(/unknown option 'mmap'/);
  await expect(io.saveNpy(url, [1], { compress: true })).rejects.toThrow(/no options.*saveNpz/);
  for (const path of ['a,b\n1,2\n', 'a\0'])
    await expect(io.loadCsv(path)).rejects.toThrow(/use the path of a file/);
});

test.each([
  ['<d', Float64Array.of(1, -2), 'float64'],
  ['float64', Float64Array.of(1, -2), 'float64'],
  ['single', Float32Array.of(1, -2), 'float32'],
  ['>h', Uint8Array.of(0, 1, 255, 254), 'int16'],
  ['b', Int8Array.of(1, -2), 'int8'],
  ['e', Uint16Array.of(0x3c00, 0xc000), 'float32'],
])('reads the descr %s', async (descr, data, dtype) => {
  const array = await io.loadNpy(scratch(npyBytes(dict(`'${descr}'`, '(2,)'), data)));
  expect([array.dtype, array.toArray()]).toEqual([dtype, [1, -2]]);
});

test('dtype converts across pieces and in either order, and refuses what does not fit', async () => {
  const whole = nd.arange(2_700_000).reshape([900, 3000]).add(0.5);
  const path = scratch();
  for (const [array, dtype] of [
    [whole, 'float32'],
    [whole.T, 'int32'],
  ]) {
    await io.saveNpy(path, array);
    const [loaded, file] = [await io.loadNpy(path, { dtype }), await io.openNpy(path, { dtype })];
    const expected = array.astype(dtype);
    expect([loaded.dtype, file.dtype, nd.all(nd.equal(loaded, expected))]).toEqual([dtype, dtype, true]);
    expect((await file.rows(5, 7)).toArray()).toEqual(expected.slice('5:7').toArray());
    await file.close();
  }
  await expect(io.loadNpy(path, { dtype: 'int16' })).rejects.toThrow(/^loadNpy: .* does not fit int16/);
  await expect(io.loadNpy(path, { dtype: 'float' })).rejects.toThrow(/dtype is 'float'/);
});
