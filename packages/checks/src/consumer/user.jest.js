import { afterEach, expect, jest, test } from '@jest/globals';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { useAll } from './all.js';

afterEach(() => jest.useRealTimers());

test('all three entries work', async () => {
  expect((await useAll()).name).toBe(process.env.EXPECTED_BACKEND);
});

test('a pool works under fake timers, and others work afterwards', async () => {
  jest.useFakeTimers();
  const pool = createPool({ workers: 1 });
  expect(await pool.sum([1, 2])).toBe(3);
  expect((await pool.mapIndexed([1, 2], (value) => 2 * value)).toArray()).toEqual([2, 4]);
  jest.useRealTimers();
  const points = nd.rng(1).normal([20_000, 16]);
  const options = { k: 8, seed: 1, maxIterations: 5 };
  const { labels } = await createPool({ workers: 2 }).kmeans(points, options);
  expect(nd.arrayEqual(labels, nd.kmeans(points, options).labels)).toBe(true);
});

test("a kernel's error reaches the test", async () => {
  const job = createPool({ workers: 1 }).forRange(1, () => {
    throw new RangeError('from the kernel');
  });
  await expect(job).rejects.toThrow(RangeError);
});

test('toEqual passes equal arrays, also of no axes', () => {
  expect(nd.asarray([1, 2])).toEqual(nd.asarray([1, 2]));
  expect(nd.full([], 5)).toEqual(nd.full([], 5));
});

test('toEqual reports unequal arrays as a difference', () => {
  for (const shape of [[], [2], [2, 2]])
    expect(() => expect(nd.full(shape, 5)).toEqual(nd.full(shape, 7))).toThrow(/deep equality.*5/s);
  expect(() => expect(nd.zeros([2, 3]).T).toEqual(nd.ones([3, 2]))).toThrow(/deep equality/);
});
