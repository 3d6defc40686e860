import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { passes } from '../src/command.js';
import { drawChart } from '../src/harness/chart.js';
import { lloyd } from '../src/peers/problem.js';
import { makeProblem } from '../src/sweep/problems.js';
import { report } from '../src/sweep/report.js';
import { drawShape, REAL_TABLES } from '../src/sweep/shapes.js';

const draw = (seed: number) => Array.from({ length: 48 }, (_, index) => drawShape(seed, index + 1));

describe('shapes', () => {
  test('a seed repeats its cells, and another shares none', () => {
    expect(draw(5)).toEqual(draw(5));
    const sizes = [...draw(5), ...draw(6)].map(({ rows, columns, k }) => `${[rows, columns, k]}`);
    expect(new Set(sizes).size).toBe(96);
  });

  test.each(['kmeans', 'knn'])('every seed gives %s each kind of data', (task) => {
    for (let seed = 0; seed < 20; seed++) {
      const shapes = draw(seed).filter((shape) => shape.task === task);
      expect(shapes).toHaveLength(24);
      expect(new Set(shapes.map(({ data }) => data)).size).toBe(2 + REAL_TABLES.length);
      expect(shapes.some(({ dtype }) => dtype === 'uint8')).toBe(true);
    }
  });

  test.each([
    ['kmeans', 'rows', 1000, 2_000_000],
    ['kmeans', 'columns', 1, 1536],
    ['kmeans', 'k', 2, 4096],
    ['knn', 'rows', 1000, 2_000_000],
    ['knn', 'columns', 1, 1536],
    ['knn', 'queries', 10, 100_000],
    ['knn', 'k', 1, 1000],
  ])('%s %s reach from %i to %i', (task, size, least, most) => {
    const shapes = Array.from({ length: 40 }, (_, seed) => draw(seed)).flat();
    const values = shapes.filter((shape) => shape.task === task).map((shape) => shape[size]);
    for (const share of [least / Math.min(...values), Math.max(...values) / most]) {
      expect(share).toBeGreaterThan(0.8);
      expect(share).toBeLessThanOrEqual(1);
    }
  });

  test.each(['clusters', 'noise'])('%s have the shape and dtype that were drawn', async (data) => {
    const shape = { ...drawShape(1, 2), data, dtype: 'float32', rows: 50, columns: 3, queries: 7 } as const;
    const { data: rows, queries } = await makeProblem(shape);
    expect([rows.shape, queries.shape, rows.dtype]).toEqual([[50, 3], [7, 3], 'float32']);
  });
});

test('k-means starts from different rows', () => {
  expect(lloyd(nd.array([[1], [1], [2], [3]]), 2, 20).init.toArray()).toEqual([[1], [2]]);
});

test('digits choose a cell by its number, and never by its dtype', () => {
  const chosen = (...filters: string[]) =>
    [2, 3, 4, 32].filter((cell) => passes(filters, 'knn float32', cell));
  expect([chosen('32'), chosen('3-4', '2'), chosen('kmeans'), chosen('KNN')]).toEqual([
    [32],
    [2, 3, 4],
    [],
    [2, 3, 4, 32],
  ]);
});

test('the report gives the geometric mean, the worst cell and each broken limit', () => {
  const cell = (number: number, peerMs: number, figures: object) => ({
    ...{ shape: drawShape(1, number), size: `size ${number}`, allowedBytes: 100, others: [] },
    ours: { native: { ms: 100, inlineMs: 90, stallMs: 1, workingBytes: 1, ...figures } },
    peers: [{ label: 'peer', setting: 'best', ms: peerMs, isExtrapolated: false }],
  });
  const cells = [
    cell(1, 800, { stallMs: 51, workingBytes: 101 }),
    cell(3, 50, { inlineMs: 85, stallMs: 60 }),
  ];
  const { summary, chart } = report(cells, { backends: ['native'], workers: 2 }, []);
  expect(Object.fromEntries(summary.tables[0].rows)).toMatchObject({
    'native, geometric mean (target)': '2.00× (3×, missed)',
    'native, worst cell': '0.50× (1×, missed): size 3',
    'native, cells under 1×': '1 of 2',
    'pool over 1.15× the inline time + 1 ms': '1 of 2',
    'over the memory limit': '1 of 2',
    'event loop stalled over 50 ms': '2 of 2',
  });
  expect(drawChart(chart)).toMatch(/8\.00×/);
  expect(drawChart(chart)).not.toMatch(/NaN|undefined/);
});
