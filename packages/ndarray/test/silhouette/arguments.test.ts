import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { naiveSilhouette } from './naive.js';

const points = [[0], [1], [10], [11]];
const labels = [0, 0, 1, 1];

test('a sample is the rows that the seed draws, scored against each other', () => {
  const many = nd.rng(1).normal([90, 3]);
  const names = nd.mod(nd.arange(90), 4);
  for (const seed of [0, 5]) {
    const drawn = nd.sort(nd.rng(seed).choice(90, { size: 30, replace: false }));
    const [some, theirs] = [many, names].map((each) => nd.take(each, drawn, { axis: 0 }).toArray());
    expect(nd.silhouette(many, names, { sample: 30, seed })).toBe(naiveSilhouette(some, theirs));
  }
  expect(nd.silhouette(many, names, { sample: 1000 })).toBe(nd.silhouette(many, names));
});

test('64-bit labels that one float64 stands for stay apart', () => {
  const big = BigInt64Array.from(labels, (label) => 2n ** 62n + BigInt(label));
  expect(nd.silhouette(points, big)).toBe(naiveSilhouette(points, labels));
});

test('by the dot product too, good clusters score above 0 and bad ones below', () => {
  const rows = [
    [5, 1],
    [6, 1],
    [1, 5],
    [1, 6],
  ];
  expect(nd.silhouette(rows, labels, { metric: 'dot' })).toBeGreaterThan(0.5);
  expect(nd.silhouette(rows, [0, 1, 0, 1], { metric: 'dot' })).toBeLessThan(0);
});

test.each([
  [[points, [0, 0, 1]], 'labels has shape [3] but points has 4 rows'],
  [[points, [labels]], 'labels has shape [1, 4]'],
  [[points, [0, 0, 1, 1.5]], 'labels[3] is 1.5'],
  [[points, [0, NaN, 1, 1]], 'labels[1] is NaN'],
  [[points, [3, 3, 3, 3]], 'labels has 1 distinct value in 4 rows'],
  [[points, [0, 1, 2, 3]], 'labels has 4 distinct values in 4 rows'],
  [[nd.zeros([0, 2]), []], 'labels has 0 distinct values in 0 rows'],
  [[points, [3, 3, 3, 3], { sample: 3 }], 'in a sample of 3 rows; raise sample'],
  [[points, labels, { sample: 0.5 }], 'sample is 0.5'],
  [[points, labels, { seed: -1 }], 'seed is -1'],
  [[points, labels, { metric: 'l2' }], "metric is 'l2'"],
  [[points, labels, { sampleSize: 3 }], "unknown option 'sampleSize'"],
  [[[0, 1, 10, 11], labels], 'points has shape [4]'],
  [
    [
      [[0], [1], [NaN], [2]],
      [1, 1, 0, 0],
    ],
    'points has NaN at row 2, column 0',
  ],
  [[nd.multiply(points, 1e-170), labels], 'where squares underflow'],
])('refuses bad input (%#)', (args, message) => {
  expect(() => nd.silhouette(...args)).toThrow(message);
});
