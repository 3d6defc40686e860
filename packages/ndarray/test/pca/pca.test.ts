import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { expect, onTestFinished, test } from 'vitest';
import { pcaPlan } from '../../src/pca/pca.js';
import { expectPrincipal, withDeviations } from './check.js';

const SHAPES = [
  [300, 8],
  [8, 300],
];
const gap = (a, b) => nd.max(nd.abs(nd.subtract(a, b)));

test.each(SHAPES)('finds the largest variances of %i × %i rows, shifted by 1e6 or not', (rows, cols) => {
  const points = withDeviations(rows, cols, [1, 5, 2, 3], 1);
  const plain = nd.pca(points, { components: 3 });
  expect(gap(plain.variances, [25, 9, 4])).toBeLessThan(1e-12);
  const shifted = nd.pca(points.add(1e6), { components: 3 });
  expect(gap(shifted.variances, [25, 9, 4])).toBeLessThan(1e-8);
  expect(gap(shifted.components, plain.components)).toBeLessThan(1e-9);
  expectPrincipal(points, nd.pca(points));
  const counts = [0.5, 0.65, 0.9, 0.99].map((components) => nd.pca(points, { components }).variances.size);
  expect(counts).toEqual([1, 2, 3, 4]);
});

test.each(SHAPES)('%i × %i equal rows have no variance, and still orthonormal components', (rows, cols) => {
  for (const dtype of ['float32', 'float64', 'uint8']) {
    const points = nd.broadcastTo(nd.arange(cols).divide(7).add(0.1).astype(dtype), [rows, cols]);
    const result = nd.pca(points);
    expect([result.variances.toArray(), result.varianceRatios.toArray()]).toEqual(
      Array(2).fill(Array(8).fill(0)),
    );
    expect(result.mean.toArray()).toEqual(points.slice(0).toArray());
    expectPrincipal(points, result);
    expect(nd.pca(points, { components: 0.9 }).variances.size).toBe(1);
  }
});

test.each(SHAPES)('%i × %i values of any size give the same components', (rows, cols) => {
  const points = withDeviations(rows, cols, [3, 2, 1], 2);
  const expected = nd.pca(points, { components: 2 });
  for (const [dtype, scale] of [
    ['float32', 1e-24],
    ['float32', 1e19],
    ['float64', 1e-130],
    ['float64', 1e138],
  ]) {
    const result = nd.pca(points.multiply(scale).astype(dtype), { components: 2 });
    expect(gap(result.components, expected.components)).toBeLessThan(1e-5);
    expect(gap(result.varianceRatios, expected.varianceRatios)).toBeLessThan(1e-6);
  }
});

test('bytes lose nothing to float32 products, also where they hardly vary', () => {
  const rows = 40_000;
  const points = nd.rng(1).random([rows, 5]).less(0.0005).astype('uint8');
  const counts = points.astype('float64').sum({ axis: 0 }).toArray();
  const exact = counts.reduce((sum, ones) => sum + ones * (rows - ones), 0) / (rows * (rows - 1));
  expect(Math.abs(nd.pca(points).variances.sum() / exact - 1)).toBeLessThan(1e-14);
});

test.each([
  ['falling', (i) => 1 / (1 + i)],
  ['steep', (i) => 10 ** -i],
  ['flat', (i) => 1 - i / 1e4],
  ['repeated', (i) => (i < 7 ? 3 : 1 / i)],
  ['under one large', (i) => (i === 0 ? 1e4 : 1 / i)],
  ['two', (i) => Math.max(0, 2 - i)],
])('a few of many components are those of the whole decomposition, with %s deviations', (_, deviation) => {
  const deviations = Array.from({ length: 200 }, (_, i) => deviation(i));
  for (const [shape, dtype, tolerance] of [
    [[260, 210], 'float64', 1e-13],
    [[210, 260], 'float32', 1e-6],
  ]) {
    const points = withDeviations(...shape, deviations, 4).astype(dtype);
    const result = nd.pca(points, { components: 5 });
    expect(gap(result.variances, nd.square(deviations.slice(0, 5)))).toBeLessThan(
      tolerance * deviations[0] ** 2,
    );
    expectPrincipal(points, result);
  }
});

test('subspace iteration finishes where the variances fall, and soon gives up where they are flat', () => {
  const rounds = (deviation) => {
    const plan = pcaPlan(
      withDeviations(
        260,
        210,
        Array.from({ length: 200 }, (_, i) => deviation(i)),
        4,
      ),
      { components: 5 },
    );
    const seen = { rounds: 0, isWhole: false };
    for (let state = plan.next(); !state.done; ) {
      const { task, args, chunks, progress } = state.value;
      seen.rounds += Number(task.name === 'pca.residuals');
      // Only the decomposition of the whole matrix moves the progress beyond the products.
      seen.isWhole ||= progress?.to > 0.7;
      state = plan.next(Array.from({ length: chunks }, (_, chunk) => task.run(args, chunk)));
    }
    return seen;
  };
  expect(rounds((i) => 1 / (1 + i)).isWhole).toBe(false);
  const flat = rounds((i) => 1 - i / 1e4);
  expect([flat.isWhole, flat.rounds > 0 && flat.rounds < 4]).toEqual([true, true]);
});

test('a matrix of products that takes several blocks has all of them', () => {
  for (const [rows, cols, dtype] of [
    [1200, 1030, 'float32'],
    [1030, 1200, 'float64'],
  ]) {
    const points = withDeviations(rows, cols, [4, 3, 2], 3).add(50).astype(dtype);
    const result = nd.pca(points, { components: 2 });
    expect(gap(result.variances, [16, 9])).toBeLessThan(1e-4);
    expectPrincipal(points, result);
  }
});

test('of entries that tie for the largest, the first is positive', () => {
  for (let seed = 0; seed < 20; seed++) {
    const points = nd.rng(seed).normal([50, 2]);
    const { components } = nd.pca(points.divide(nd.std(points, { axis: 0 })));
    expect(gap(components.slice(':, 0'), Math.SQRT1_2)).toBeLessThan(1e-9);
  }
});

test('a model that was saved projects as before', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ndshare-pca-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const points = nd.rng(1).normal([20, 4]);
  const model = nd.pca(points, { components: 2 });
  const expected = nd.pcaTransform(points, model).toArray();
  await io.saveNpz(join(folder, 'model.npz'), model);
  await io.saveCsv(join(folder, 'mean.csv'), model.mean);
  const mean = (await io.loadCsv(join(folder, 'mean.csv'))).array;
  for (const loaded of [
    await io.loadNpz(join(folder, 'model.npz')),
    { components: model.components.toArray(), mean },
  ])
    expect(nd.pcaTransform(points, loaded).toArray()).toEqual(expected);
  expect(nd.pcaTransform(nd.zeros([0, 4]), model).shape).toEqual([0, 2]);
});

const points = [
  [1, 2],
  [3, 5],
  [4, 4],
];
const model = { components: [[1, 0]], mean: [0, 0] };

test.each([
  ['pca', [points, { components: 3 }], 'components is 3 but points has only 2 columns'],
  ['pca', [nd.transpose(points), { components: 3 }], 'components is 3 but points has only 2 rows'],
  ...[0, -1, 1.5, NaN, '2', null].map((components) => [
    'pca',
    [points, { components }],
    'use a whole number from 1',
  ]),
  ['pca', [points, { nComponents: 1 }], "unknown option 'nComponents'"],
  ['pca', [[[1, 2]]], 'points has 1 row; a variance needs at least 2'],
  ['pca', [[1, 2, 3]], 'points has shape [3]'],
  ['pca', [nd.csrFromDense(points)], 'toDense()'],
  ['pca', [[...points, [0, NaN]]], 'points has NaN at row 3, column 1'],
  [
    'pca',
    [
      nd.array(
        [
          [1, 2, 3],
          [4, 5, Infinity],
        ],
        { dtype: 'float32' },
      ),
    ],
    'points has Infinity at row 1, column 2',
  ],
  ['pca', [nd.multiply(points, 1e200)], 'scale them down'],
  ['pca', [nd.multiply(points, 1e-200)], 'where squares underflow'],
  ['pcaTransform', [[[1, 2, 3]], model], 'points has 3 columns but components has 2'],
  ['pcaTransform', [[[1, NaN]], model], 'points has NaN at row 0, column 1'],
  ['pcaTransform', [points, { ...model, mean: [0] }], 'mean has shape [1] but components has 2 columns'],
  ['pcaTransform', [points, { components: model.components }], 'has no mean'],
  ['pcaTransform', [points], 'model is undefined'],
  ['pcaTransform', [points, Promise.resolve(model)], 'await it'],
  ['pcaTransform', [points, model, { whiten: true }], "unknown option 'whiten'"],
])('%s refuses bad input (%#)', (name, args, message) => {
  expect(() => ({ ...nd })[name](...args)).toThrow(message);
});
