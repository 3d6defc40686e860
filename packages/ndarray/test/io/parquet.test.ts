// hyparquet-writer writes these files. `npm run check:files` reads those of pyarrow, in every type and encoding.
import zlib from 'node:zlib';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { scratch } from './scratch.js';

const flat = (name, type, more = {}) => [{ name, type, repetition_type: 'OPTIONAL', ...more }];
const words = (name) => flat(name, 'BYTE_ARRAY', { converted_type: 'UTF8' });
const list = (name, element = flat('element', 'FLOAT')) => [
  { name, repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
  { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  ...element,
];

/** Each column is its part of the schema, and its values. */
function bytesOf(columns, options = {}) {
  const schema = [{ name: 'root', num_children: columns.length }, ...columns.flatMap(([part]) => part)];
  const columnData = columns.map(([[{ name }], data]) => ({ name, data }));
  return Buffer.from(parquetWriteBuffer({ schema, columnData, ...options }));
}

const load = (columns, options?, layout?) => io.loadParquet(scratch(bytesOf(columns, layout)), options);

const SAMPLE = [
  [words('id'), ['a', null, 'é']],
  [flat('n', 'INT64'), [1n, 2n ** 53n + 1n, -3n]],
  [list('v'), [[0.5, 1], null, [null, 2]]],
  [flat('at', 'INT64', { converted_type: 'TIMESTAMP_MILLIS' }), [0, 1500, -1].map((ms) => new Date(ms))],
  [list('tags', words('element')), [['x'], [], null]],
  [flat('__index_level_0__', 'INT32'), [7, 8, 9]],
];

test('every column is data, text, or in the notes', async () => {
  const { array, ...rest } = await load(SAMPLE);
  expect([array.dtype, array.toArray()]).toEqual([
    'float64',
    [
      [1, 0.5, 1],
      [2 ** 53, NaN, NaN],
      [-3, NaN, 2],
    ],
  ]);
  expect(rest).toEqual({
    columns: ['n', 'v[0]', 'v[1]'],
    text: {},
    skippedColumns: ['id', 'at', 'tags', '__index_level_0__'],
    notes: [
      "Left out column 'id': it holds text.",
      "Left out column 'at': it holds dates or times.",
      "Left out column 'tags': it holds lists of text.",
      "Left out column '__index_level_0__': it holds pandas' index.",
      "In column 'v', nulls were read as NaN.",
      expect.stringMatching(/^In column 'n', large whole numbers may have been rounded/),
    ],
  });
});

test('columns and textColumns take names and positions', async () => {
  const { array, columns, text } = await load(SAMPLE, { columns: ['V'], textColumns: [0, 'n', 'at'] });
  expect([array.dtype, columns]).toEqual(['float32', ['v[0]', 'v[1]']]);
  expect(text).toEqual({
    id: ['a', '', 'é'],
    n: ['1', '9007199254740993', '-3'],
    at: ['1970-01-01T00:00:00Z', '1970-01-01T00:00:01.5Z', '1969-12-31T23:59:59.999Z'],
  });
  expect((await load(SAMPLE, { textColumns: ['n'] })).columns).toEqual(['v[0]', 'v[1]']);
  const exact = await load(SAMPLE, { columns: [5, 1], dtype: 'int64' });
  expect([exact.array.slice(1).toArray(), exact.notes]).toEqual([[8n, 2n ** 53n + 1n], []]);
});

test.each([
  [{ columns: ['w'] }, /no column 'w'; the file has 'id', 'n', 'v', 'at', 'tags'/],
  [{ columns: [6] }, /no column 6/],
  [{ columns: 'v' }, /use a list/],
  [{ columns: ['id'] }, /'id' holds text; put it in textColumns/],
  [{ textColumns: ['v'] }, /'v' holds lists of numbers/],
  [{ columns: ['v'], dtype: 'int32' }, /'v': row 1 has a null, which int32 cannot hold/],
  [{ columns: ['n'], dtype: 'int32' }, /'n': value 9007199254740993n does not fit int32/],
  [{ maxBytes: 71 }, /72 bytes but maxBytes is 71/],
  [{ maxBytes: 72, textColumns: ['id'] }, /maxBytes is 72/],
])('refuses %j', (options, message) => expect(load(SAMPLE, options)).rejects.toThrow(message));

test('any lists and nulls, in any pages and row groups', () => {
  const table = fc.integer({ min: 1, max: 11 }).chain((width) => {
    const value = fc.option(fc.integer({ min: -9, max: 300 }), { freq: 30 });
    const lists = fc.option(fc.array(value, { minLength: width, maxLength: width }), { freq: 9 });
    return fc
      .array(fc.tuple(value, lists), { maxLength: 60, size: 'max' })
      .map((rows) => [...rows, [0, Array(width).fill(0)]]);
  });
  const layout = fc.record({
    rowGroupSize: fc.integer({ min: 1, max: 70 }),
    pageSize: fc.integer({ min: 8, max: 400 }),
  });
  return fc.assert(
    fc.asyncProperty(table, layout, async (rows, layout) => {
      const columns = [
        [flat('a', 'INT32'), rows.map(([a]) => a)],
        [list('v'), rows.map(([, v]) => v)],
      ];
      const nulls = rows.at(-1)[1].map(() => null);
      const expected = rows.map(([a, v]) => [a, ...(v ?? nulls)].map((value) => value ?? NaN));
      expect((await load(columns, {}, layout)).array.toArray()).toEqual(expected);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  [[[1, 2], [3, 4], [5, 6], [7]], 'row 3 has a list of 1 but row 0 has one of 2'],
  [[null, [1, 2], [], [3, 4]], 'row 2 has a list of 0 but row 1 has one of 2'],
  [[[1, 2], [3, 4], [5, 6, 7], [8]], 'row 2 has a list of 3 but row 0 has one of 2'],
])('ragged lists %j are refused by row', (lists, message) =>
  expect(load([[list('v'), lists]], {}, { rowGroupSize: 2 })).rejects.toThrow(`column 'v': ${message}`),
);

// Node 20 writes neither Zstandard nor LZ4, but both can hold a few bytes as they are.
const compressors = {
  GZIP: zlib.gzipSync,
  BROTLI: zlib.brotliCompressSync,
  ZSTD: (bytes) =>
    Uint8Array.of(
      0x28,
      0xb5,
      0x2f,
      0xfd,
      0x20,
      bytes.length,
      (8 * bytes.length + 1) & 255,
      bytes.length >> 5,
      0,
      ...bytes,
    ),
  LZ4_RAW: (bytes) => Uint8Array.of(0xf0, bytes.length - 15, ...bytes),
};

test.each(['UNCOMPRESSED', 'SNAPPY', ...Object.keys(compressors)])('reads %s', async (codec) => {
  const lists = [
    [1, 2, 3],
    [4, 5, 6],
  ];
  expect((await load([[list('v'), lists]], {}, { codec, compressors })).array.toArray()).toEqual(lists);
});

test.each(['GZIP', 'ZSTD', 'LZ4_RAW'])('a page of %s must inflate to just what it claims', async (codec) => {
  for (const length of [20, 40]) {
    const layout = { codec, compressors: { [codec]: () => compressors[codec](new Uint8Array(length)) } };
    await expect(load([[flat('x', 'DOUBLE'), [1, 2, 3]]], {}, layout)).rejects.toThrow(/damaged/);
  }
});

test('a file that is cut off is refused, and a changed one loads or is refused in our words', async () => {
  const bytes = bytesOf(SAMPLE.slice(0, 3));
  for (let length = 0; length < bytes.length; length += 23) {
    await expect(io.loadParquet(scratch(bytes.subarray(0, length)))).rejects.toThrow(/cut off|empty/);
  }
  await expect(io.loadParquet(scratch('a,b\n1,2\n'))).rejects.toThrow(/not a Parquet file/);
  const messages = [];
  for (let at = 0; at < bytes.length; at++) {
    const changed = Uint8Array.from(bytes).with(at, bytes[at] ^ (1 << (at % 8)));
    await io
      .loadParquet(scratch(changed), { textColumns: [0] })
      .catch(({ message }) => messages.push(message));
  }
  expect(messages.length).toBeGreaterThan(bytes.length / 4);
  expect(messages.filter((message) => !message.startsWith('loadParquet: '))).toEqual([]);
});
