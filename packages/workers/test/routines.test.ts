import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, expect, test } from 'vitest';

const pools = [1, 3].map((workers) => createPool({ workers }));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

const table = nd.rng(3).normal([2500, 300]);
const flat = table.ravel();
const weights = nd.rng(4).random(2500);
// A repeated axis makes a job costly enough for the workers without taking memory.
const repeated = nd.broadcastTo(table, [12, 2500, 300]);

test.each<[string, ...unknown[]]>([
  ['einsum', 'ni,nj,jk->ki', table, table, table.slice(':300')],
  ['einsum', 'bni,ni->b', repeated, table, { optimize: false }],
  ['tensordot', table, table, { axes: [0, 0] }],
  ['vecdot', repeated, table, { axis: -2 }],
  ['average', repeated, { axis: 1, weights }],
  ['cov', table, { rowvar: false, aweights: weights }],
  ['corrcoef', flat, nd.flip(flat)],
  ['convolve', flat, weights.slice(':101'), { mode: 'same' }],
  ['correlate', weights, flat.slice(':30000').astype('float32')],
  ['interp', table.T, weights, weights, { period: 0.5 }],
  ['cumulativeSum', table, { axis: 0, includeInitial: true }],
  ['cumulativeProd', table, { axis: 1 }],
  ['atan2', table, 2],
])('%s has the same bits inline and on 1 and 3 workers, and reports its progress', async (name, ...args) => {
  const expected = Reflect.get(nd, name)(...args);
  const options = args.at(-1)?.constructor === Object ? (args.pop() as object) : {};
  for (const pool of pools) {
    const fractions: number[] = [];
    const result = await pool[name](...args, {
      ...options,
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    expect(nd.arrayEqual(result.view('uint8'), expected.view('uint8'))).toBe(true);
    expect(fractions[0]).toBeLessThan(1);
    expect(fractions.at(-1)).toBe(1);
  }
});

test('methods with a varying number of operands need no options', async () => {
  expect((await pools[0].einsum('i,i', [1, 2], [3, 4])).get()).toBe(11);
  expect((await pools[0].cov([1, 3], [2, 6])).toArray()).toEqual([
    [2, 4],
    [4, 8],
  ]);
  await expect(pools[0].einsum('i', [1], { axis: 0 } as never)).rejects.toThrow(
    /^einsum: unknown option.*signal/,
  );
});

test('a long convolution can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error('enough'));
  await expect(pools[1].convolve(flat, flat, { signal: controller.signal, onProgress })).rejects.toThrow(
    'enough',
  );
});
