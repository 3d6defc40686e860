import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, expect, test } from 'vitest';

const pools = [1, 2, 3].map((workers) => createPool({ workers }));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

const inline = { ...nd };
const values = nd.rng(3).normal([1000, 1201]);
// A repeated axis makes a fold costly enough for the workers without taking memory.
const repeated = nd.broadcastTo(values.T, [8, 1201, 1000]);

function bytesOf(result: nd.NDArray | nd.Scalar | nd.TopkResult): Buffer {
  const parts = typeof result === 'object' && !nd.isNDArray(result) ? Object.values(result) : [result];
  return Buffer.concat(parts.map((part) => nd.array(part, { shape: -1 }).view('uint8').data));
}

test.each<[string, ...unknown[]]>([
  ['sum', repeated],
  ['sum', repeated, { axis: [0, 2] }],
  ['norm', repeated, { axis: 1 }],
  ['std', repeated, { axis: 2, ddof: 1 }],
  ['argmin', repeated],
  ['argmax', repeated, { axis: 2 }],
  ['cumsum', values, { axis: 1 }],
  ['quantile', values, [0.1, 0.7], { axis: 0 }],
  ['sort', values, { axis: 0 }],
  ['argsort', values],
  ['partition', values, 400],
  ['topk', values, 5],
])('%s has the same bits inline and on 1, 2 and 3 workers', async (name, ...args) => {
  const expected = bytesOf(inline[name](...args));
  for (const pool of pools) expect(bytesOf(await pool[name](...args)).equals(expected)).toBe(true);
});

test('the pool sorts in place, keeping the order of 0 and -0', async () => {
  const a = values.round();
  const expected = bytesOf(nd.sort(a));
  expect(await pools[1].sort(a, { out: a })).toBe(a);
  expect(bytesOf(a).equals(expected)).toBe(true);
});

test('a long reduction reports progress and can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error('enough'));
  const endless = nd.broadcastTo(values, [3000, ...values.shape]);
  await expect(pools[1].var(endless, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
  await expect(pools[1].sum(values, { axis: 2 })).rejects.toThrow(/^sum: axis is 2/);
});
