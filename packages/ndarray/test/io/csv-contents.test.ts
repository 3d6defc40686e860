// Text columns, word vectors, vectors in one cell, and gzip.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { scratch } from './scratch.js';

const load = (content, options) => io.loadCsv(scratch(content), options);

test('text columns keep their spelling, and line up with the rows', async () => {
  const content =
    'id,__proto__,x\n007, a b ,1\n\nNA," c,""d""\n ",2\n,é,3\n9007199254740993," e ",4\nTotal,,10\n';
  const { array, columns, text, skippedColumns } = await load(content, { textColumns: ['ID', 1] });
  expect([columns, array.toArray().flat(), skippedColumns]).toEqual([['x'], [1, 2, 3, 4], []]);
  expect(Object.entries(text)).toEqual([
    ['id', ['007', 'NA', '', '9007199254740993']],
    ['__proto__', ['a b', ' c,"d"\n ', 'é', ' e ']],
  ]);
});

test('a column can be read both ways, and one that is not there is refused', async () => {
  const { array, text } = await load('a,b\n01,2\n03,4\n', { columns: ['a'], textColumns: ['a'] });
  expect([array.toArray(), text]).toEqual([[[1], [3]], { a: ['01', '03'] }]);
  await expect(load('a,b\n1,2\n', { textColumns: ['c'] })).rejects.toThrow(/no column 'c'.*'a', 'b'/);
  await expect(load('a,a,b\nx,y,2\n', { textColumns: [0, 1] })).rejects.toThrow(/lists 'a' twice/);
});

test('saved text stays text', async () => {
  const path = scratch();
  const id = ['a-1', '-5', '', '#b', ' c,"d"\n', '=A1'];
  await io.saveCsv(path, [1, 2, 3, 4, 5, 6], { columns: ['x'], text: { id } });
  expect(readFileSync(path, 'utf8')).toBe(`id,x\na-1,1\n-5,2\n"",3\n"#b",4\n" c,""d""\n",5\n"'=A1",6\n`);
  expect((await io.loadCsv(path, { textColumns: ['id'], strict: true })).text.id).toEqual(id.with(5, "'=A1"));
  await expect(io.saveCsv(path, [1], { text: { id } })).rejects.toThrow(/text.id has 6 strings.*1 rows/);
  await expect(io.saveCsv(path, [1], { text: id })).rejects.toThrow(/text is \[/);
});

const ODD_WORDS = [
  '#',
  '#tag',
  '"',
  '"a',
  'a"',
  '""',
  '"a"',
  '"""',
  ',',
  ';',
  '|',
  '1990',
  'nan',
  '...',
  '```',
  '\u00a0',
];

test.each([' ', '\t'])('word vectors split at %j keep every row and word', async (delimiter) => {
  const usual = (count) => Array.from({ length: count }, (_, i) => `w${i}`);
  const lists = [
    ODD_WORDS.concat(usual(3)),
    ['the', ...ODD_WORDS],
    [...usual(150), ...ODD_WORDS],
    [...usual(150), '"', 'a', '"'],
    // Alone, "" is an empty word, and between tabs "a" is a word in quotes.
    ...ODD_WORDS.filter((word) => word !== '""' && (word !== '"a"' || delimiter === ' ')).map((word) => [
      'the',
      word,
      'of',
    ]),
  ];
  for (const words of lists) {
    const lines = words.map((word, i) => `${[word, i + 0.5, -0.25].join(delimiter)}\n`).join('');
    for (const counts of ['', `${words.length} 2\n`]) {
      const { array, text } = await load(counts + lines, { textColumns: [0] });
      expect([text.column1, array.toArray()]).toEqual([words, words.map((_, i) => [i + 0.5, -0.25])]);
      expect((await load(counts + lines)).array.shape).toEqual([words.length, 2]);
    }
  }
});

test('a line of counts may stand above words that are numbers', async () => {
  const { array, text } = await load('2 2\n7 0.5 1.5\n9 2.5 3.5\n', { textColumns: [0] });
  expect([array.shape, text.column1]).toEqual([
    [2, 2],
    ['7', '9'],
  ]);
});

test('quotes that were asked for stay quotes', () =>
  expect(load('a 1 2\n" 3 4\n', { quotes: true })).rejects.toThrow(/line 2.*not closed/));

test.each([
  '"[0.5, -2, 3e2]"',
  '"[0.5,-2,300]"',
  '[ 0.5  -2.  300. ]',
  '"[ 5.0e-01 -2.0e+00\n  3.0e+02]"',
  '"{0.5,-2,300}"',
  '"(0.5, -2, 300)"',
  '"(0.5,-2,300)"',
  '"c(0.5, -2, 300)"',
  '"array([0.5, -2. , 300. ], dtype=float32)"',
  '"[np.float64(0.5), np.float64(-2.0), np.float64(300.0)]"',
])('reads the elements of %s', async (cell) => {
  for (const delimiter of [',', ';', '\t']) {
    const content = `id|v|y\n1|${cell}|7\n2||8\n3|${cell}|9\n`.replaceAll('|', delimiter);
    const { array, columns } = await load(content, { strict: true });
    expect(columns).toEqual(['id', 'v[0]', 'v[1]', 'v[2]', 'y']);
    expect(array.toArray().map(String)).toEqual(['1,0.5,-2,300,7', '2,NaN,NaN,NaN,8', '3,0.5,-2,300,9']);
  }
});

test('vectors need no quotes or names, and may start late or span many lines', async () => {
  const rows = async (content, options) => (await load(content, options)).array.toArray().map(String);
  expect(await rows('[1.5, 2, 3]\n[4, 5, 6]\n')).toEqual(['1.5,2,3', '4,5,6']);
  expect(await rows('a\t[1.5, 2, 3]\nb\t[4, nan, 6]\n')).toEqual(['1.5,2,3', '4,NaN,6']);
  expect((await rows(`x,v\n${'1,\n'.repeat(150)}2,"[3, 4]"\n`, { columns: ['v', 'x'] })).at(-1)).toBe(
    '3,4,2',
  );
  expect((await load(`x,v\n1,"[${'0.5\n '.repeat(300)}]"\n`)).array.shape).toEqual([1, 301]);
});

test('lists of whole numbers are text', async () => {
  const { skippedColumns, notes } = await load('x,tags\n1,[4]\n2,"[4, 5]"\n3,"[1, 2, 3]"\n');
  expect([skippedColumns, notes.length]).toEqual([['tags'], 1]);
});

test.each([
  ['id,v\n1,"[0.1, 0.2]"\n2,"[0.3]"\n', {}, /line 3, column 'v'.*has 1 element.*first vector has 2/],
  ['id,v\n1,"[0.1, 0.2]"\n2,"[0.3, x]"\n3,"[1, 2]"\n', {}, /line 3, column 'v'.*not a vector/],
  ['id,v\n1,[0.1 0.2 ... 0.9]\n', {}, /line 2.*shortened/],
  ['id,v\n1,"[1, 300]"\n', { dtype: 'int8' }, /'300' does not fit int8/],
  ['{1,2,3}\n{4,5,6}\n', {}, /cuts through a vector/],
  ['a,[1,2,3]\n', {}, /cuts through a vector/],
])('refuses %j', (content, options, message) => expect(load(content, options)).rejects.toThrow(message));

const LONG = `id;x\n${Array.from({ length: 40_000 }, (_, i) => `é${i};${i}.5\n`).join('')}`;

test('a gzipped file reads as its text does, in one member or several', async () => {
  const options = { textColumns: ['id'] };
  const plain = await load(LONG, options);
  const bytes = Buffer.from(LONG);
  const members = Buffer.concat([gzipSync(bytes.subarray(0, 6)), gzipSync(bytes.subarray(6))]);
  for (const content of [gzipSync(bytes), members, gzipSync(Buffer.from(`\ufeff${LONG}`, 'utf16le'))]) {
    const { array, text, lineOf } = await load(content, options);
    expect([String(array.toArray()), text.id.join(), lineOf(-1)]).toEqual([
      String(plain.array.toArray()),
      plain.text.id.join(),
      40_001,
    ]);
  }
});

test('gzip that is cut off, damaged or over the limit is refused as such', async () => {
  const whole = gzipSync(LONG);
  for (const end of [2, 12, whole.length >> 1, whole.length - 1]) {
    await expect(load(whole.subarray(0, end))).rejects.toThrow(/the gzip file is cut off/);
  }
  for (const at of [2, 200, whole.length >> 1, whole.length - 6]) {
    await expect(load(whole.with(at, whole[at] ^ 0x55))).rejects.toThrow(/the gzip file is damaged/);
  }
  const maxBytes = Buffer.byteLength(LONG);
  await expect(load(whole, { maxBytes: maxBytes - 1 })).rejects.toThrow(/limit of \d+ bytes.*maxBytes/);
  expect((await load(whole, { maxBytes })).array.shape).toEqual([40_000, 1]);
  await expect(load(gzipSync(''))).rejects.toThrow(/is empty/);
  await expect(load(gzipSync(whole))).rejects.toThrow(/unpack it first/);
});
