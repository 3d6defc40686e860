// The ways in which people save one table.
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { scratch } from './scratch.js';

const CLEAN = 'name,x,größe\nZoë,1.5,-2\n"Li, J",1234.5,4000\n';
const VALUES = [
  [1.5, -2],
  [1234.5, 4000],
];
const load = (content, options) => io.loadCsv(scratch(content), options);
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['clean', CLEAN],
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16 with no mark', utf16(CLEAN)],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1'), /read as Windows-1252/],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['CR CR LF', CLEAN.replaceAll('\n', '\r\r\n'), /4, 6: blank/],
  ['no last line end', CLEAN.trim()],
  ['blank rows', `${CLEAN.replace('-2\n', '-2\n,,\n  \n')}\n`, /lines 3, 4, 6: blank/],
  ['semicolons', 'name;x;größe\nZoë;1.5;-2\nLi, J;1234.5;4000\n'],
  ['decimal commas', 'name;x;größe\nZoë;1,5;-2\nLi, J;1234,5;4000\n'],
  ['quoted decimal commas', 'name,x,größe\nZoë,"1,5",-2\nLi,"1234,5",4000\n'],
  ['thousands points', 'name;x;größe\nZoë;1,5;-2\nLi;1.234,5;4.000\n', /'4.000' on line 3 as 4000/],
  ['thousands spaces', 'name\tx\tgröße\nZoë\t1,5\t-2\nLi\t1\u00a0234,5\t4 000\n'],
  ['thousands commas', 'name,x,größe\nZoë,1.5,-2\nLi,"1,234.5","4,000"\n', /'4,000' on line 3 as 4000/],
  ['currency', 'name,x,größe\nZoë,$1.50,($2)\nLi,"$1,234.50",4000 €\n', /as negative/],
  ['typographic digits', 'name,x,größe\nZoë,１．５,−2\nLi,1.2345E+03,+4e3\n'],
  ['bars', 'name|x|größe\nZoë|1.5|-2\nLi, J|1234.5|4000\n'],
  ['aligned spaces', 'name      x  größe\nZoë     1.5     -2\n"L J" 1234.5\t4000 \n'],
  ['spaces round cells', 'name , x, "größe" \n Zoë, 1.5 , -2\n "Li, J" , "1234.5" , 4000\n'],
  ['quotes and line breaks', '"name","x","größe"\n"a\r\n""b""","1.5","-2"\n5" nail,1234.5,4000\n'],
  ['a title', `Report, 2024\n\n${CLEAN}`, /line 1: above/],
  ['padded details', `Report,,\nRows,2,\n,,\n${CLEAN}`, /lines 1, 2: above/],
  ['many comments', `${"# it's a note, 3\n".repeat(300)}${CLEAN}# end\n`, /292 more: above.*304: a comment/],
  ["Excel's separator line", 'sep=;\nname;x;größe\nZoë;1,5;-2\nLi;1234,5;4000\n', /line 1: above/],
  ['group names', `Who,Sizes,\n${CLEAN}`, /line 1: above/],
  ['units', CLEAN.replace('\n', '\n,m^2,[1/s]\n'), /line 2: units/],
  ['totals', `${CLEAN}Total,1236,3998\n`, /line 4: it sums up/],
  ['a footnote', `${CLEAN}Source: the shop\n`, /line 4: text below/],
  ['two files joined', CLEAN.replace('-2\n', '-2\nname,x,größe\n'), /line 3: the names again/],
  ['a delimiter at each end of line', CLEAN.replaceAll('\n', ',\n')],
  ['colours', 'name,x,größe\n#ff0000,1.5,-2\n#00ff00,1234.5,4000\n'],
])('%s', async (_, content, note = /^$/) => {
  const { array, columns, skippedColumns, notes } = await load(content);
  expect([array.toArray(), columns, skippedColumns]).toEqual([VALUES, ['x', 'größe'], ['name']]);
  expect(notes.join(' ')).toMatch(note);
});

test.each([
  [
    '1,2\n3,4\n',
    ['column1', 'column2'],
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['"a,b",1\n', ['column2'], [[1]]],
  [
    '0,1,2\n3,4,5\n',
    ['column1', 'column2', 'column3'],
    [
      [0, 1, 2],
      [3, 4, 5],
    ],
  ],
  ['1,5;2,5\n', ['column1', 'column2'], [[1.5, 2.5]]],
  ['a;b\n1,234;5,678\n', ['a', 'b'], [[1.234, 5.678]]],
  ['a\tb\n1.234\t5.678\n', ['a', 'b'], [[1.234, 5.678]]],
  ['Unit price\n1\n""\n2\n', ['Unit price'], [[1], [NaN], [2]]],
  ['Title\n""\nx\n1\n', ['x'], [[1]]],
  ['Title\n\nx\n1\n', ['x'], [[1]]],
  ['Title\n1.5,2.5,3\n', ['column1', 'column2', 'column3'], [[1.5, 2.5, 3]]],
  [
    'Al,,\nBo,1,2\n',
    ['column2', 'column3'],
    [
      [NaN, NaN],
      [1, 2],
    ],
  ],
  [
    'a,b\nNA,\n1,#N/A\n-inf,null\n',
    ['a', 'b'],
    [
      [NaN, NaN],
      [1, NaN],
      [-Infinity, NaN],
    ],
  ],
  [
    '1,,3\n4,,6\n',
    ['column1', 'column2', 'column3'],
    [
      [1, NaN, 3],
      [4, NaN, 6],
    ],
  ],
  [',a\n0,1.5\n', ['column1', 'a'], [[0, 1.5]]],
  [',0,1\n0,5,6\n', ['column1', '0', '1'], [[0, 5, 6]]],
  [
    '"x" "y"\n"r1" 1 2\n"r2" 3 4\n',
    ['x', 'y'],
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    '# x,y\n1,2\n#3,4\n5,6\n',
    ['x', 'y'],
    [
      [1, 2],
      [5, 6],
    ],
  ],
  ['#,x\n1,2\n', ['#', 'x'], [[1, 2]]],
  ['x,y,2020\n1,2,3\n', ['x', 'y', '2020'], [[1, 2, 3]]],
  ['firm,x\nA,1\nB,2\nTotal,9\n', ['x'], [[1], [2], [9]]],
  [
    'x,y\n1,2\n3,4\nTotal,6\n',
    ['x', 'y'],
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['ticket,x\nA1,1\nB2,1\nC3,1\n4,1\n5,1\n6,1\n7,1\n', ['x'], Array(7).fill([1])],
  ['a,b\n', ['a', 'b'], []],
  ['Jan 2020,15\nFeb 2020,16\n', ['column2'], [[15], [16]]],
  ['1,5 2,5\n', ['column1', 'column2'], [[1.5, 2.5]]],
  ['ids,x\n1;2;3,5\n4;5;6,7\n', ['x'], [[5], [7]]],
  [
    '"1,5","2,5"\n3,4\n',
    ['column1', 'column2'],
    [
      [1.5, 2.5],
      [3, 4],
    ],
  ],
  ['Sales, north\nMarch, 2024\nx;y\n1,5;2\n', ['x', 'y'], [[1.5, 2]]],
])('reads %j', async (content, columns, values) => {
  const table = await load(content);
  expect([table.columns, table.array.toArray()]).toEqual([columns, values]);
});

test.each([
  ['a;b\n1.234;5\n', /line 2, column 'a'.*1234 or 1.234.*decimal option/, { decimal: '.' }, [[1.234, 5]]],
  ['a,b\n"1,234",5\n', /line 2, column 'a'.*decimal option/, { decimal: '.' }, [[1234, 5]]],
  ['a,b\n1.234,"1,5"\n', /line 2, column 'a'.*decimal option/, { decimal: ',' }, [[1234, 1.5]]],
  ['a;b\n1.5;2,5\n', /line 2, column '.'.*decimal/, { columns: ['b'] }, [[2.5]]],
  ['x\n1,5\n2,5\n', /line 2, column 'x'.*delimiter option/, { delimiter: ';' }, [[1.5], [2.5]]],
  ['x\n1,5\n2\n3,5\n', /line \d.*delimiter option/, { delimiter: ';' }, [[1.5], [2], [3.5]]],
  ['land,2019,2020\nFR,1,5\n', /line 1, column 'column2'.*header option/, { header: true }, [[1, 5]]],
  ['0,1\n.5,.5\n.5,.5\n.5,.5\n', /line 1.*header option/, { header: true }, Array(3).fill([0.5, 0.5])],
  [
    '?,2\n3,4\n',
    /line 1, column 'column1'.*header option/,
    { missing: ['?'] },
    [
      [NaN, 2],
      [3, 4],
    ],
  ],
  [
    'a,b\n1,2\n-,4\n5,-999.0\n',
    /line 3, column 'a'.*missing option/,
    { missing: ['-', '-999'] },
    [
      [1, 2],
      [NaN, 4],
      [5, NaN],
    ],
  ],
  ['n,a\nAl,about 1\nBo,2\n', /line 2, column 'a'.*skipLines option/, { skipLines: [2] }, [[2]]],
  [
    'a,b\n1,2\n3\n4,5\n',
    /line 3, column 'b'.*1 cell but/,
    { skipLines: [3] },
    [
      [1, 2],
      [4, 5],
    ],
  ],
  [
    'a,b\n1,2\n3,4\n5',
    /line 4, column 'b'/,
    { skipLines: [4] },
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    'a,b\n1,2,3\n4,5,6\n',
    /line 2.*3 cells but/,
    { skipLines: 1 },
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    'a,b\n1,2\nPart two\n3,4\n',
    /line 3/,
    { skipLines: [3] },
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['n,a\nA,1\n"B,2\nC,3\n', /line 3.*quotes option/, { quotes: false }, [[1], [2], [3]]],
  ['n,a\nA,1\n"B,2\n"C,3\n', /line 3.*quotes option/, { quotes: false }, [[1], [2], [3]]],
  ['"n,a\nA,1\n', /line 1.*quotes option/, { quotes: false }, [[1]]],
])('asks about %j', async (content, message, options, values) => {
  await expect(load(content)).rejects.toThrow(message);
  expect((await load(content, options)).array.toArray()).toEqual(values);
});

test.each([
  ['', /is empty/],
  ['a,b\nc,d\n', /no column holds numbers/],
  [Buffer.from('PK\x03\x04rest'), /save the table as CSV/],
  ['[{"a": 1}]', /JSON/],
])('refuses %j', (content, message) => expect(load(content)).rejects.toThrow(message));

test('finds columns by name in any case or code page, or by position', async () => {
  const pick = async (content, options) => (await load(content, options)).array.toArray();
  expect(await pick(CLEAN, { columns: ['GRO\u0308ßE', 1] })).toEqual([
    [-2, 1.5],
    [4000, 1234.5],
  ]);
  const cyrillic = Buffer.from('\xf6\xe5\xed\xe0,b\n1,2\n', 'latin1');
  await expect(load(cyrillic, { columns: ['цена'] })).rejects.toThrow(/no column 'цена'.*encoding option/);
  expect(await pick(cyrillic, { columns: ['цена'], encoding: 'windows-1251' })).toEqual([[1]]);
  expect(await pick(Buffer.from('\x80\n1\n', 'latin1'), { columns: ['€'] })).toEqual([[1]]);
  await expect(load(CLEAN, { columns: ['name'] })).rejects.toThrow(
    /line 2, column 'name': 'Zoë' is not a number/,
  );
  await expect(load('a,a\n1,2\n', { columns: ['a'] })).rejects.toThrow(/2 columns are named 'a'/);
  await expect(load(CLEAN, { column: ['x'] })).rejects.toThrow(/unknown option 'column'/);
});

test('integers are exact, or refused', async () => {
  const read = async (cells, dtype) => (await load(`a,b\n${cells}\n`, { dtype })).array.toArray()[0];
  expect(await read('9007199254740993,-12.0e1', 'int64')).toEqual([9007199254740993n, -120n]);
  expect(await read('18446744073709551615,0', 'uint64')).toEqual([2n ** 64n - 1n, 0n]);
  expect(await read('TRUE,0', 'bool')).toEqual([true, false]);
  for (const cell of ['128', '1.5', '1.00000000000000000001', '1e-400', 'inf']) {
    await expect(read(`${cell},0`, 'int8')).rejects.toThrow(/line 2, column 'a'.*does not fit int8/);
  }
  await expect(read('1,', 'int8')).rejects.toThrow(/column 'b': a value is missing/);
});

test('floats that overflow are refused, and long whole numbers get a note', async () => {
  await expect(load('x\n1\n-1e400\n')).rejects.toThrow(/line 3, column 'x'.*does not fit float64/);
  await expect(load('x\n1\n1e39\n2\n', { dtype: 'float32' })).rejects.toThrow(/line 3.*does not fit float32/);
  const limits = await load('x\n3.4028235e38\n-inf\n9007199254740991\n', { dtype: 'float32' });
  expect([limits.array.toArray(), limits.notes]).toEqual([
    [[2 ** 128 - 2 ** 104], [-Infinity], [2 ** 53]],
    [],
  ]);
  const { array, notes } = await load('id\n1\n9007199254740993\n9007199254740995\n');
  expect(array.toArray()).toEqual([[1], [2 ** 53], [2 ** 53 + 4]]);
  expect(notes).toEqual([expect.stringMatching(/'9007199254740993' on line 3 may be rounded/)]);
});

test('a last row that is called a total, but is not one, is kept with a note', async () => {
  const { array, notes } = await load('a,b\nx,1\ny,2\nSubtotal,3\nz,4\nTotal,7\n');
  expect([array.shape, notes]).toEqual([[5, 1], [expect.stringMatching(/^Kept line 6.*skipLines/)]]);
});
