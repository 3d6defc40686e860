// Files that have more than one reading: each is read with a note where it had a rival, or asked about.
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { scratch } from './scratch.js';

const load = (content, options) => io.loadCsv(scratch(content), options);

/** A table as `names: row; row`, with _ for a column that has no name. */
const brief = ({ columns, array }) =>
  `${columns.join(' ').replace(/column\d+/g, '_')}: ${array
    .toArray()
    .map((row) => row.join(' '))
    .join('; ')}`;

const WORLD_BANK =
  '\ufeff"Data Source","Indicators",\r\n\r\n"Last Updated Date","2024-06-28",\r\n\r\n' +
  '"Country Name","Country Code","1960","1961","1962",\r\n"Aruba","ABW","","1.5","",\r\n"Chad","TCD","3","4.5","5",\r\n';

test.each([
  [',0,1\n0,0.5,1.5\n1,3.5,4.5\n', '_ 0 1: 0 0.5 1.5; 1 3.5 4.5'],
  [',0\n0,7\n', '_ 0: 0 7'],
  [',,0,1\na,b,5,6\na,c,7,8\n', '0 1: 5 6; 7 8'],
  [',0,1\n0,a,\n1,b,2\n', '_ 1: 0 NaN; 1 2'],
  [',2019,2020\nChad,5.9,6.9\n', '2019 2020: 5.9 6.9'],
  [',0.1,0.2\n0,5,6\n1,7,8\n', '_ 0.1 0.2: 0 5 6; 1 7 8', /line 1 as names/],
  [',10,20\nChad,5,6\n', '10 20: 5 6', /line 1 as names/],
  ['"","a"\n"1","x"\n"2","y"\n"3","z"\n', '_: 1; 2; 3', /line 1 as names/],
  ['"","0.5","1.5"\n"9",1,2\n"7",3,4\n', '_ 0.5 1.5: 9 1 2; 7 3 4'],
  ['x,y,2020\n1,2,3\n', 'x y 2020: 1 2 3', /line 1 as names/],
  [WORLD_BANK, '1960 1961 1962: NaN 1.5 NaN; 3 4.5 5', /lines 1, 3: above.*2, 4: blank/],
  ['"x" "y"\n"1" 5 6\n"2" 7 8\n', '_ x y: 1 5 6; 2 7 8'],
  ['x y\n1 5 6\n2 7 8\n', '_ x y: 1 5 6; 2 7 8'],
  ['"x"\n"a" 5\n"b" 7\n', 'x: 5; 7'],
  ['"2019" "2020"\n"a" 5 6\n"b" 7 8\n', '2019 2020: 5 6; 7 8'],
  ['"s" "x"\n"a" "" 6\n"b" "t" 8\n', 'x: 6; 8'],
  ['n,v\n,-\nAl,2\n', 'v: 2', /line 2: units/],
  ['x y\n\nAl 5 6\n', 'x y: 5 6', /line 2: blank/],
  ['t,v\ns,m/s\n,mean\n1,2\n', 't v: 1 2', /lines 2, 3: units/],
])('finds the names of %j, with and without header: true', async (content, expected, note = /^$/) => {
  const [found, told] = [await load(content), await load(content, { header: true })];
  expect([brief(found), brief(told)]).toEqual([expected, expected]);
  expect(found.notes.join(' ')).toMatch(note);
  expect(told.notes.join(' ')).not.toMatch(/may be/);
});

test.each([
  [
    '0,1,2\n5,3,8\n7,1,4\n',
    '_ _ _: 0 1 2; 5 3 8; 7 1 4',
    /line 1 as data, but it may be names/,
    { header: false },
  ],
  ['day,0\nMon,1.5\n', '_: 0; 1.5', /line 1 as data/, { header: false }],
  [
    '400,410\n.5,.5\n.5,.5\n.5,.5\n',
    '_ _: 400 410; 0.5 0.5; 0.5 0.5; 0.5 0.5',
    /may be names/,
    { header: false },
  ],
  [',5,6\n1,2,3\n', '_ _ _: NaN 5 6; 1 2 3', /may be names/, { header: false }],
  ['x,y\n,\n1,2\n', 'x y: 1 2', /line 2: blank/, { emptyRows: 'skip' }],
  ['\n1,2\n', '_ _: 1 2', /line 1: blank/, { skipLines: 1 }],
  ['1,2,3 # a\n', '_ _ _: 1 2 3', /comment at the end of line 1/, { comments: '#' }],
  ['1,2\n3,4# a, b\n5,NA # c\n', '_ _: 1 2; 3 4; 5 NaN', /end of line 2/, { comments: '#' }],
  ['1 2 # a 7\n3 4\n5 6 #b\n7 8\n', '_ _: 1 2; 3 4; 5 6; 7 8', /end of line 1/, { comments: '#' }],
  ['n,x\nAl,1\n#Bo,2\n', 'x: 1; 2', /line 3.*not as a comment/, { comments: false }],
  ['t,x\nA1,1\nB2,2\n3,3\n', 'x: 1; 2; 3', /'t': numbers among text/, { textColumns: ['t'] }],
  [',x\n,1\n', 'x: 1', /'column1': no name and no values/, { columns: ['x'] }],
  ['1,5;6;7\n2,5;8;9\n', '_ _ _: 1.5 6 7; 2.5 8 9', /';' or at ','/, { delimiter: ';' }],
  ['1.5,2.5,3.5,3|4\n', '_ _ _: 1.5 2.5 3.5', /',' or at '\|'/, { delimiter: ',' }],
  ['1,05\n2,5\n', '_ _: 1 5; 2 5', /as several numbers/, { delimiter: ',' }],
  [',sum,sum\nyear,2019,2020\nChad,5,6\n', 'sum sum: 2019 2020; 5 6', /line 2.*more names/, { header: true }],
  ['n,1,2,3\nAl,5,6,7\n', '_ _ _: 1 2 3; 5 6 7', /may be names/, { header: false }],
  ['s,400.5,450.5,500.5\na,1,7,2\n', '_ _ _: 400.5 450.5 500.5; 1 7 2', /may be names/, { header: false }],
  ['age,10,20,30\nm,5,7,9\n', '_ _ _: 10 20 30; 5 7 9', /may be names/, { header: false }],
  ['1,2,3 // a\n', '_ _: 1 2', /'column3': numbers among text/, { columns: [0, 1] }],
  ['1,2,3;\n', '_ _: 1 2', /'column3': numbers among text/, { columns: [0, 1], delimiter: ',' }],
  ['x,v\n1,0.5 0.25\n', 'x: 1', /'v': numbers among text/, { textColumns: ['v'] }],
  ['x,v\n1,"[[0.5, 0.25]]"\n', 'x: 1', /'v': numbers among text/, { textColumns: ['v'] }],
  ['x,y\n1.234.567,1\n', 'x y: 1234567 1', /if it is a code/, { decimal: ',' }],
  [
    Buffer.from('\ufeffx\n1\n', 'utf16le'),
    'x: 1',
    /byte-order mark/,
    { encoding: 'utf-16' },
    { encoding: 'gbk' },
  ],
])(
  'notes the rival reading of %j, unless an option settles it',
  async (content, expected, note, settled, options = {}) => {
    const table = await load(content, options);
    expect([brief(table), table.notes]).toEqual([expected, [expect.stringMatching(note)]]);
    await expect(load(content, { ...options, strict: true })).rejects.toThrow(note);
    expect(brief(await load(content, { ...settled, strict: true }))).toBe(expected);
  },
);

test.each([
  [
    'area,2000,2010,2020\nnorth,1.5,2.5,3.5\n',
    /line 1.*header option/,
    { header: true },
    '2000 2010 2020: 1.5 2.5 3.5',
  ],
  ['area,2020,2019\nnorth,1500,2500\n', /header option/, { header: true }, '2020 2019: 1500 2500'],
  ['area,2020\nnorth,15\n', /header option/, { header: false }, '_: 2020; 15'],
  ['?,?,3\n1.5,2.5,4\n', /header option.*missing option/, { missing: ['?'] }, '_ _ _: NaN NaN 3; 1.5 2.5 4'],
  ['?,?\n1.5,2.5\n', /header option.*missing option/, { header: true }, '? ?: 1.5 2.5'],
  ['x,y\nND,ND\n1,2\n', /line 2.*missing option/, { missing: ['ND'] }, 'x y: NaN NaN; 1 2'],
  ['a,1,?\nb,2,?\nc,3,7\n', /'\?'.*missing option/, { missing: ['?'] }, '_ _: 1 NaN; 2 NaN; 3 7'],
  [
    'x,y\n1,<0.1\n2,ND\n3,<0.5\n4,1\n5,2\n6,3\n7,4\n',
    /line 2, column 'y'.*missing option/,
    { columns: ['x'] },
    'x: 1; 2; 3; 4; 5; 6; 7',
  ],
  ['x,y\n3,5,6\n9,7,8\n', /line 2.*header option/, { header: true }, '_ x y: 3 5 6; 9 7 8'],
  ['1,30|40|50,2\n3,10|20|30,4\n', /delimiter option/, { delimiter: ',' }, '_ _: 1 2; 3 4'],
  ['1\t30,40,50\n2\t10,20,30\n', /delimiter option/, { delimiter: '\t' }, '_: 1; 2'],
  ['1.5,2.5,30|40|50\n', /delimiter option/, { delimiter: ',' }, '_ _: 1.5 2.5'],
  ['1.5,2.5,300;400;500\n', /delimiter option/, { delimiter: ',' }, '_ _: 1.5 2.5'],
])('asks about %j', async (content, message, options, expected) => {
  await expect(load(content)).rejects.toThrow(message);
  expect(brief(await load(content, options))).toBe(expected);
});

test.each([
  ['', 'ERR', /line 122, column 'y': 'ERR' is not a number.*missing option/],
  ['', 'offline', /line 122, column 'y': 'offline'/],
  ['?', '?', /line 2, column 'y': '\?'/],
])('asks about numbers that follow 120 cells of %j, and %j', async (filler, word, message) => {
  const content = `x,y\n${`1,${filler}\n`.repeat(120)}2,${word}\n3,4.5\n`;
  await expect(load(content)).rejects.toThrow(message);
  expect((await load(content, { missing: [word] })).array.get(-1, 1)).toBe(4.5);
});

test('notes the name of an index under two rows of names', async () => {
  expect((await load(',A,A\n,x,y\nkey,,\na,1,2\n')).notes.join()).toMatch(/line 3 as data.*more names/);
});

test('notes names that may be the last line of a preamble', async () => {
  const content = 'Quarterly figures of a firm\n<1960 Q1>\nincome costs\n1 2\n3 4\n';
  expect((await load(content)).notes.join()).toMatch(/line 2 as names, but line 3 may be.*skipLines/);
  expect(brief(await load(content, { skipLines: 2, strict: true }))).toBe('income costs: 1 2; 3 4');
});

test.each(['3,4', '3,5e3', '3,+.5', '$3,5e3'])(
  'notes the number in %j under a sample of words',
  async (row) => {
    const { notes } = await load(`x,y\n${'1,off\n'.repeat(120)}${row}\n`);
    expect(notes).toEqual([expect.stringMatching(/'y': numbers among text/)]);
  },
);

test.each([
  ['1,2\n3,4\n', { header: true }, '1 2: 3 4'],
  ['n,town,\nAl,Rome,5\n', { header: true }, '_: 5'],
  [',0,1\n0,5,6\n', { header: false }, '_ _ _: NaN 0 1; 0 5 6'],
  ['x,y\n,\n1,2\n,\n', { emptyRows: 'keep' }, 'x y: NaN NaN; 1 2; NaN NaN'],
  [',\n1,2\n', { emptyRows: 'keep' }, '_ _: NaN NaN; 1 2'],
  ['x\n1\n\nlost\n2\n', { emptyRows: 'keep', skipLines: [4] }, 'x: 1; NaN; 2'],
  ['# x,y\nn,a\n#f00,1\n  # b,"\n"#c",2 # d\n# e', { comments: '#' }, 'a: 2'],
  ['// a\n1 2 // b\n // c\n3 4\n', { comments: '//' }, '_ _: 1 2; 3 4'],
  ['1,2\n3,4% a\n% 5,6\n7,8\n', { comments: '%' }, '_ _: 1 2; 3 4; 7 8'],
  ['#a,b\n1,2\n', { comments: false }, '#a b: 1 2'],
  ['x y\n1.5D+03 -nan(ind)\n2d-1 -1.#INF\n.5d1 1.#QNAN\n', {}, 'x y: 1500 NaN; 0.2 -Infinity; 5 NaN'],
  ['ip,die,x\n192.168.100.101,3d6,1\n10.0.0.1,1d4,2\n', {}, 'x: 1; 2'],
  ['Al 5 (12 items)\nBo 6 (3 items)\n', {}, '_: 5; 6'],
  ['ip;x\n192.168.100.101;1,5\n', {}, 'x: 1.5'],
  ['n;x\n192.168.100.101;1\n999.168.100.101;2\n', {}, 'n x: 192168100101 1; 999168100101 2'],
])('reads %j with %j and no note', async (content, options, expected) => {
  expect(brief(await load(content, { ...options, strict: true }))).toBe(expected);
});

test.each([
  ['1 1:0.5 3:1.2\n-1 2:7\n', {}, /line 1: this is the LIBSVM/],
  ['0 qid:1 1:1 2:1 # a\n1 qid:1 1:0 2:1\n', {}, /LIBSVM/],
  ['ip,x\n192.168.100.101,1\n', { columns: ['ip'] }, /'192.168.100.101' is not a number/],
  ['1,2 # a\n3,4 # b\n5,#REF!\n6,7\n', {}, /line 3.*'#REF!' is not a number/],
  ['x\n1\n', { comments: true }, /comments is true/],
  ['x\n1\n', { emptyRows: 'drop' }, /emptyRows is 'drop'/],
  ['x\n1\n', { textColumns: 'x' }, /textColumns is 'x'/],
])('refuses %j with %j', (content, options, message) =>
  expect(load(content, options)).rejects.toThrow(message),
);

test('the error for a row that is too long names the limit', async () => {
  await expect(load('1,'.repeat(9 * 2 ** 20))).rejects.toThrow(/a line is over the limit of 16 MiB/);
  await expect(load('1,'.repeat(2 ** 20))).rejects.toThrow(/a line is over the limit of 1048576 cells/);
  const cell = `"${`${'a'.repeat(1023)}\n`.repeat(5 * 2 ** 10)}"`;
  await expect(load(`t,x\n${'a,1\n'.repeat(9)}${cell},2\n`)).rejects.toThrow(/line 11.*limit of 4 MiB/);
});
