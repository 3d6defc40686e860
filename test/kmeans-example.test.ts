// The command behind `npm start`, run as a user runs it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import h5wasm from 'h5wasm/node';
import { parquetWriteBuffer } from 'hyparquet-writer';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { afterAll, expect, test } from 'vitest';
import { parseCommand } from '../examples/kmeans/command.js';
import { candidatesFor } from '../examples/kmeans/fit.js';
import { loadPoints } from '../examples/kmeans/input.js';
import { loadModel } from '../examples/kmeans/model.js';

const folder = mkdtempSync(join(tmpdir(), 'ndshare-example-'));
afterAll(() => rmSync(folder, { recursive: true }));

const read = (name) => readFileSync(join(folder, name), 'utf8');
const write = (name, text) => writeFileSync(join(folder, name), text);
const rows = async (name) => (await io.loadCsv(join(folder, name))).array.toArray();

function start(...args) {
  const env = { ...process.env, INIT_CWD: folder };
  const command = ['--import', 'tsx', 'examples/kmeans.ts', ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { env, encoding: 'utf8' });
  return { status, text: stdout + stderr };
}

test('clusters the postal codes', () => {
  expect(start()).toEqual({ status: 0, text: expect.stringMatching(/42,049 rows.*8 clusters.*Inertia/s) });
  expect(read('out/postal-codes-clusters.svg')).toMatch(/>longitude<.*>latitude</s);
});

test('says what it left out, and keeps names as text', async () => {
  write('own.csv', 'id;town;=1+1;<b>&\n1;A;0,5;0\n2;B;;1\n3;C;1,5;0\n4;D;9;8\n');
  const { text } = start('own.csv', '--k', '2');
  expect(text).toMatch(/text: town.*numbering the rows: id.*Using 2 columns.*line 3 \(=1\+1\)/s);
  const [[, a], missing, [, c], [, d]] = await rows('out/own-labels.csv');
  expect([missing, c, d]).toEqual([[3, NaN], a, 1 - a]);
  expect((await rows('out/own-centres.csv'))[a]).toEqual([1, 0]);
  expect(read('out/own-centres.csv')).toMatch(/^"'=1\+1",/);
  expect(read('out/own-clusters.svg')).toContain('>&#60;b&#62;&#38;<');
});

test('replaces its own results, but no file of the user', () => {
  write('a.csv', 'x\n1\n2\n9\n');
  write('a-labels.csv', 'mine');
  const labels = () => /Labels: .*[\\/](.*)/.exec(start('a.csv', '--out', '.').text)[1];
  expect([labels(), labels()]).toEqual(['a-2-labels.csv', 'a-2-labels.csv']);
  write('a-2-centres.csv', 'edited');
  expect([labels(), read('a-labels.csv'), read('a-2-centres.csv')]).toEqual([
    'a-3-labels.csv',
    'mine',
    'edited',
  ]);
});

test('--scale gives every column the same weight, and centres in the units of the file', async () => {
  write('units.csv', 'pay,a,b,c\n1000,0,0,7\n3000,0,0,7\n1000,1,1,7\n3000,1,1,7\n');
  expect(start('units.csv', '--k', '2').text).toMatch(/variance is in pay.*--scale/);
  start('--scale', 'units.csv', '--k', '2', '--restarts', '20');
  expect((await rows('out/units-centres.csv')).map(String).sort()).toEqual(['2000,0,0,7', '2000,1,1,7']);
});

test('draws a .npy file of many columns by its principal components', async () => {
  await io.saveNpy(join(folder, 'wide.npy'), nd.rng(1).normal([200, 5, 8]).astype('float32'));
  expect(start('wide.npy').text).toMatch(/Flattened.*Using 40 columns/s);
  expect(read('out/wide-clusters.svg')).toContain('principal component 2');
  expect(read('out/wide-clusters.svg')).not.toMatch(/NaN|outside/);
});

test('clusters gzipped vectors, and writes their ids as text', () => {
  write('v.csv.gz', gzipSync('key,<v>\n007,"[0, 1]"\n=A1,"[0, 2]"\n"a,b",\n<i>,"[9, 9]"\n'));
  expect(start('v.csv.gz', '--k', '2', '--id', 'key').text).toMatch(/Using 2 columns: <v>\[0\], <v>\[1\]/);
  expect(read('out/v-labels.csv')).toMatch(
    /^key,line,cluster\n007,2,(\d)\n"'=A1",3,\1\n"a,b",4,NaN\n"<i>",5,(?!\1)\d\n$/,
  );
  expect(read('out/v-clusters.svg')).not.toMatch(/<[vi]>/);
});

test('clusters Parquet and HDF5, whatever their extension', async () => {
  const columnData = [
    { name: 'n', data: [9007199254740993n, 2n, 3n], type: 'INT64' },
    { name: 'x', data: [0, 1, 9], type: 'DOUBLE' },
  ];
  write('p.data', Buffer.from(parquetWriteBuffer({ columnData })));
  start('p.data', '--k', '2', '--id', '1');
  expect(read('out/p-labels.csv')).toMatch(
    /^n,row,cluster\n9007199254740993,0,(\d)\n2,1,\1\n3,2,(?!\1)\d\n$/,
  );

  await h5wasm.ready;
  const file = new h5wasm.File(join(folder, 'h.data'), 'w');
  file.create_dataset({ name: 'other', data: Float32Array.of(5) });
  file.create_dataset({ name: 'train', data: Float32Array.of(0, 0, 2, 0, 9, 9), shape: [3, 2] });
  file.close();
  expect(start('h.data').text).toMatch(/--dataset is missing.*other.*train/);
  start('h.data', '--k', '2', '--dataset', 'train');
  expect((await rows('out/h-centres.csv')).map(String).sort()).toEqual(['1,0', '9,9']);
});

/** Three groups of customers, which only `visits` and `age` tell apart. `pay` is noise in large units. */
function writeCustomers(name) {
  const random = nd.rng(1).normal([90, 3]);
  const lines = random
    .toArray()
    .map(
      ([a, b, c], i) =>
        `c${i},${50_000 + 300 * (i % 3) ** 2 + 100 * a},${20 * (i % 3) + b},${i % 3 === 1 ? 60 + c : 30 + c}`,
    );
  write(name, `name,pay,visits,age\n${lines.join('\n')}\n`);
  return lines;
}
const clustersIn = async (name) => (await rows(name)).map((row) => row.at(-1));

test('chooses k by silhouette, and labels new rows as it labelled the old', async () => {
  const lines = writeCustomers('shop.csv');
  expect(start('shop.csv', '--scale', '--k', '2-5', '--sample', '60').text).toMatch(
    /\n3 .* best\n.*Chose k = 3, .* a sample of 60 rows/s,
  );
  const old = await clustersIn('out/shop-labels.csv');
  expect(old).toEqual(old.map((_, i) => old[i % 3]));
  // Its columns come in another order. By pay alone, the last row would join the third group.
  const fresh = [lines[2], lines[1], 'x,51200,20,60'].map((line) => line.split(',').reverse().join(','));
  write('fresh.csv', `age,visits,pay,name,other\n${fresh.map((line) => `${line},`).join('\n')}\n`);
  expect(start('fresh.csv', '--centres', 'out/shop-centres.csv', '--id', 'name').text).toMatch(
    /Scaled each column as it was/,
  );
  expect(await clustersIn('out/fresh-labels.csv')).toEqual([old[2], old[1], old[1]]);
  expect(start('shop.csv', '--centres', 'out/shop-model.json').text).toMatch(/shop-2-labels/);
  expect(await clustersIn('out/shop-2-labels.csv')).toEqual(old);
});

test('labels by centres that have no model, and draws even one row', async () => {
  write('old-centres.csv', '"1","v[0]","v[1]","w"\n0,0,0,1\n9,9,9,0\n0,9,0,9\n');
  write('one.csv', 'v,w,"1"\n"[8, 8]",1,8\n');
  expect(start('one.csv', '--centres', 'old-centres.csv').text).toMatch(/no model beside it.*--scale/);
  expect(await clustersIn('out/one-labels.csv')).toEqual([1]);
  expect(read('out/one-clusters.svg').match(/r="11"/g)).toHaveLength(3);
  expect(read('out/one-clusters.svg')).not.toContain('NaN');
});

test('--weights counts a row as that many, in the scaling too', async () => {
  write('w.csv', 'x,n\n0,3\n4,1\n50,0\n7,\n');
  expect(start('w.csv', '--k', '1', '--weights', 'n', '--scale').text).toMatch(
    /Using 1 column: x.*line 5 \(n\)/s,
  );
  expect((await rows('out/w-centres.csv'))[0][0]).toBeCloseTo(1, 12);
  expect(JSON.parse(read('out/w-model.json')).scales).toEqual([Math.sqrt(3)]);
});

test('--metric cosine clusters by direction, and the model remembers it', async () => {
  write('d.csv', 'x,y\n1,0\n90,1\n0,1\n1,90\n0,0\n');
  expect(start('d.csv', '--k', '2', '--metric', 'cosine').text).toMatch(/zeros, with no direction: line 6/);
  const [a, ...rest] = await clustersIn('out/d-labels.csv');
  expect([rest, JSON.parse(read('out/d-model.json')).metric]).toEqual([[a, 1 - a, 1 - a, NaN], 'cosine']);
});

test.each([
  [['--help'], 0, /^Usage/],
  [['few.csv', '--decimal', 'x'], 1, /Error: --decimal is 'x'/],
])('answers %j', (args, status, message) => {
  write('few.csv', 'x\n1\n2\n');
  expect(start(...args)).toEqual({ status, text: expect.stringMatching(message) });
});

// These call the command's parts, since a process takes half a second to start.
test.each([
  [['--k', 'auto'], /--k starts at 2 but only 2 rows/],
  [['--k', '3'], /--k is 3 but only 2 rows/],
  [['--kk', '3'], /no option --kk/],
  [['--centres', 'bad.json', '--scale'], /--scale is for finding centres/],
  [['--scale', '--columns', 'x,tiny'], /--scale cannot square .* of tiny/],
  [['--scale', '--columns', 'x,huge'], /--scale cannot square .* of huge/],
])('refuses %j', async (args, message) => {
  write('two.csv', 'x,tiny,huge\n1,1e-200,1e200\n2,2e-200,2e200\n');
  const prepare = async () => {
    const command = parseCommand([join(folder, 'two.csv'), ...args]);
    return candidatesFor(command, await loadPoints(command));
  };
  await expect(prepare()).rejects.toThrow(message);
});

test('refuses a model with a scale of 0', async () => {
  const model = { format: 'ndshare k-means', version: 1, metric: 'euclidean', columns: ['x'], scales: [0] };
  write('bad.json', JSON.stringify(model));
  await expect(loadModel(join(folder, 'bad.json'))).rejects.toThrow('bad.json lacks a scale above 0');
});
