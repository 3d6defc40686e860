import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { scratch } from './scratch.js';

const RUNS = Number(process.env.CSV_RUNS ?? 150);

test('every number is rounded as Number() rounds it', async () => {
  const digits = (maxLength) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength, size: 'max' });
  const double = fc.noBias(fc.double({ noNaN: true, noDefaultInfinity: true }));
  const spelled = fc.oneof(
    double.map(String),
    fc.tuple(double, fc.nat(29)).map(([value, places]) => value.toExponential(places)),
    fc
      .tuple(digits(18), digits(18), fc.integer({ min: -330, max: 310 }))
      .map(([a, b, e]) => `${a}.${b}e${e}`),
    fc.tuple(digits(9), digits(12)).map(([a, b]) => `-${a}.${b}`),
    // Exactly half way between two floats, and a hair above.
    fc
      .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.constantFrom('5', '50000000000001'))
      .map(([a, b]) => `${a}.${b}`),
  );
  const cells = [
    '0.5',
    '1e23',
    '9007199254740993',
    '-0',
    '8.41e21',
    ...fc.sample(spelled, { seed: 1, numRuns: 100 * RUNS }),
  ].filter((cell) => Number.isFinite(Number(cell)));
  const { data } = (await io.loadCsv(scratch(`x\n${cells.join('\n')}\n`))).array;
  expect(cells.filter((cell, i) => !Object.is(data[i], Number(cell)))).toEqual([]);
});

test('the fast path and csv-parse agree on any line', () => {
  const number = fc.constantFrom(
    '1',
    '-2.5',
    '+3',
    '.5',
    '5.',
    '1e2',
    '1.234',
    '0.125',
    '1,5',
    '1,234',
    '007',
    '9',
    '-0',
  );
  const odd = fc.string({ unit: fc.constantFrom(...'12.,;e-+ \t"#naN'), maxLength: 4 });
  const wrapped = fc.oneof({ arbitrary: number, weight: 8 }, odd, fc.constantFrom('', 'NA', 'nan'));
  const cell = fc
    .tuple(wrapped, fc.constantFrom('$', '$', '$', ' $ ', '"$"', ' "$"'))
    .map(([text, form]) => form.replace('$', text));
  const lines = fc.array(fc.tuple(cell, fc.oneof(cell, odd), cell), { minLength: 1, maxLength: 3 });
  return fc.assert(
    fc.asyncProperty(
      lines,
      fc.constantFrom(',', ';', '\t', ' '),
      fc.constantFrom('float64', 'int8'),
      async (rows, delimiter, dtype) => {
        // A quote inside the last cell, which is not read, sends a line to csv-parse.
        const read = async (last) => {
          const text = [['a', 'b', 'c', 'd'], ...rows.map((row) => [...row, last])]
            .map((row) => row.join(delimiter))
            .join('\n');
          const options = { delimiter, dtype, columns: ['c', 'a'], missing: ['9'] };
          return io.loadCsv(scratch(text), options).then(
            ({ array, notes }) => [array.toArray(), notes],
            (error) => /line \d+|no column/.exec(error.message)[0],
          );
        };
        fc.pre(rows.every((row) => row.every((text) => text.split('"').length % 2)));
        expect(await read('z')).toEqual(await read('z"z"'));
      },
    ),
    { seed: 1, numRuns: RUNS },
  );
});

test('lines of bare numbers read as they do with padding', () => {
  const cell = fc.oneof(
    { arbitrary: fc.stringMatching(/^-?\d{1,9}(\.\d{1,9})?$/), weight: 12 },
    fc.constantFrom('-0', '-', '', '.5', '5.', '-.', '1e2', '1.2.3', '9007199254740993'),
  );
  const read = (rows, padding, end) =>
    io.loadCsv(scratch(`a,b\n0.5,1\n${rows.map((row) => row.join(',') + padding + end).join('')}`)).then(
      ({ array, notes }) => [array.toArray(), notes],
      (error) => /line \d+.*/.exec(error.message)[0],
    );
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell)),
      fc.constantFrom('\n', '\r\n', '\r'),
      async (rows, end) => {
        const mixed = rows.flatMap((row) => [['1', '2'], row]);
        expect(await read(mixed, '', end)).toEqual(await read(mixed, ' ', end));
      },
    ),
    { seed: 1, numRuns: RUNS },
  );
});

test.each(['utf8', 'utf16le'])('rows and line numbers hold across chunks in %s', async (encoding) => {
  const rows = Array.from(
    { length: 6000 },
    (_, i) => `${i},"é${'😀 '.repeat(i % 37)}${i % 2 ? '\r\n' : ''}",${i}.5\r\n`,
  );
  const { array, lineOf } = await io.loadCsv(
    scratch(Buffer.from(`\ufeffa,b,c\r\n${rows.join('')}`, encoding)),
  );
  expect(array.toArray()).toEqual(rows.map((_, i) => [i, i + 0.5]));
  expect(rows.map((_, i) => lineOf(i))).toEqual(rows.map((_, i) => 2 + i + (i >> 1)));
});

test('lines longer than a chunk', async () => {
  const wide = nd.arange(45_000).reshape([3, 15_000]);
  const path = scratch();
  await io.saveCsv(path, nd.divide(wide, 7));
  expect(nd.all(nd.equal((await io.loadCsv(path)).array, nd.divide(wide, 7)))).toBe(true);
});

test('what shows only after the sample still counts', async () => {
  const load = (head, row, last) => io.loadCsv(scratch(`${head}\n${`${row}\n`.repeat(500)}${last}\n`));
  const late = await load('a\tb\tnote\t', '1.234\t2\t\t', '1,5\t2\tseen\t8');
  expect([late.columns, late.skippedColumns]).toEqual([['a', 'b', 'column4'], ['note']]);
  expect(late.array.slice('::500').toArray()).toEqual([
    [1234, 2, NaN],
    [1.5, 2, 8],
  ]);
  await expect(load('a,b', '1,2', '1,x')).rejects.toThrow(/line 502, column 'b': 'x' is not a number/);
});

test('saved values and names read back the same', () => {
  const name = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'ab1,;"\'=+-@# \n\té.'), minLength: 1 }),
    fc.constantFrom('2019', 'NA', 'inf'),
  );
  const names = fc.array(
    name.filter((text) => text === text.trim()),
    { minLength: 1, maxLength: 3 },
  );
  const values = fc.array(fc.oneof(fc.double(), fc.nat(9)), { minLength: 9, maxLength: 9 });
  return fc.assert(
    fc.asyncProperty(
      names,
      values,
      fc.constantFrom('float32', 'float64'),
      fc.constantFrom('.csv', '.tsv'),
      async (columns, flat, dtype, extension) => {
        const array = nd.array(flat, { dtype, shape: [3, 3] }).slice(`:, :${columns.length}`);
        const path = scratch(undefined, extension);
        await io.saveCsv(path, array, { columns });
        const table = await io.loadCsv(path, { dtype });
        expect([table.columns, table.array.toArray()]).toEqual([columns, array.toArray()]);
      },
    ),
    { seed: 1, numRuns: RUNS },
  );
});

test('names cannot become formulas', async () => {
  const path = scratch();
  await io.saveCsv(path, nd.array([[0.1, -1, 2, 3]], { dtype: 'float32' }), {
    columns: ['=A1', ' @x', 'a;-b', 'c'],
  });
  expect(readFileSync(path, 'utf8')).toBe(`"'=A1","' @x","a;'-b","c"\n0.1,-1,2,3\n`);
  await expect(io.saveCsv(path, [[1, 2]], { columns: ['a'] })).rejects.toThrow(/1 names but the array has 2/);
  await expect(io.saveCsv(path, [[[1]]])).rejects.toThrow(/shape \[1, 1, 1\]/);
});
