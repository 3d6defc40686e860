import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, expect, test } from 'vitest';

const pools = [1, 3].map((workers) => createPool({ workers }));
// A user kernel starts the threads, which short steps would not.
await Promise.all(pools.map((pool) => pool.forRange(64, () => {}, { chunkSize: 1 })));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

const rng = nd.rng(1);
const square = rng.normal([420, 420]);
const definite = nd.matmul(square, square.T);
const tall = rng.normal([9000, 30]);
const stack = rng.normal([3, 700, 5, 5]);
// Elimination must scale the rows of the first, and leaves the second to QR.
const uneven = square.copy();
uneven.slice('0, 1:').assign(1e30);
uneven.slice(':, 0').assign(1);
const growing = nd
  .eye(300)
  .multiply(2)
  .subtract(nd.tril(nd.ones([300, 300])));
growing.slice(':, -1').assign(1);

const bytesOf = (result: unknown): unknown =>
  nd.isNDArray(result)
    ? [result.shape, Buffer.from(result.toTypedArray().buffer).toString('base64')]
    : typeof result === 'object'
      ? Object.values(result as object).map(bytesOf)
      : result;

type Functions = Record<string, (...args: unknown[]) => unknown>;

test.each<[keyof nd.Linalg, ...unknown[]]>([
  ['solve', rng.normal([1000, 1000]), rng.normal([1000, 200])],
  ['solve', stack, rng.normal([700, 5, 2])],
  ['inv', square.astype('float32')],
  ['slogdet', square],
  ['inv', uneven],
  ['inv', growing],
  ['matrixPower', stack, -3],
  ['cholesky', definite, { upper: true }],
  ['qr', tall],
  ['qr', square, { mode: 'r' }],
  ['eigh', square],
  ['eigvalsh', stack],
  ['svd', square],
  ['svd', tall.T, { fullMatrices: false }],
  ['lstsq', tall, rng.normal([9000])],
  ['pinv', rng.normal([9, 60, 50])],
  ['matrixRank', tall],
  ['cond', stack, { p: 'fro' }],
  ['norm', square, { ord: 2 }],
  ['trace', stack],
])('%s has the same bits on a pool (%#)', async (name, ...args) => {
  const inline = bytesOf((nd.linalg as unknown as Functions)[name](...args));
  for (const pool of pools)
    expect(bytesOf(await (pool.linalg as unknown as Functions)[name](...args))).toEqual(inline);
});

test('the pool has every function, and its norm has the orders that need singular values', async () => {
  expect(Object.keys(pools[0].linalg)).toEqual(Object.keys(nd.linalg));
  expect(await pools[1].norm(tall, { ord: 'nuc' })).toBe(nd.norm(tall, { ord: 'nuc' }));
});

test('a failure on a worker names the first matrix at fault', async () => {
  const a = rng.normal([200_000, 3, 3]);
  for (const index of [1234, 199_000]) a.slice(index).fill(0);
  await expect(pools[1].linalg.inv(a)).rejects.toMatchObject({
    name: 'RangeError',
    code: 'ERR_LINALG',
    message: expect.stringContaining('linalg.inv: a[1234] is singular'),
  });
  await expect(pools[1].linalg.svd(a, { full: true } as never)).rejects.toThrow(
    'fullMatrices, signal, onProgress',
  );
});

test.each(['inv', 'cholesky', 'qr', 'eigh', 'svd'] as const)(
  '%s reports progress, and can be cancelled part of the way',
  async (name) => {
    const controller = new AbortController();
    const seen: number[] = [];
    const onProgress = ({ stage, fraction }: { stage: string; fraction: number }) => {
      if (stage === `linalg.${name}`) seen.push(fraction);
      if (fraction > 0.1) controller.abort();
    };
    const job = (pools[1].linalg as unknown as Functions)[name](definite, {
      signal: controller.signal,
      onProgress,
    });
    await expect(job).rejects.toMatchObject({ name: 'AbortError' });
    expect(seen.at(-1)).toBeGreaterThan(0.1);
    expect(seen.at(-1)).toBeLessThan(0.95);
  },
);
