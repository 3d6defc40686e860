import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, beforeAll, expect, test } from 'vitest';

const pool = createPool({ workers: 3 });
// Small steps stay on the calling thread until the workers have started.
beforeAll(() => pool.forRange(3, () => 0, { chunkSize: 1 }));
afterAll(() => pool.close());

const bytesOf = ({ data }: nd.NDArray) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

function expectSameBits(actual: nd.NDArray, expected: nd.NDArray) {
  expect([actual.dtype, actual.shape]).toEqual([expected.dtype, expected.shape]);
  expect(bytesOf(actual).equals(bytesOf(expected))).toBe(true);
}

const rng = nd.rng(1);

test('elementwise functions have the same bits on the pool', async () => {
  const a = rng.random([2, 550, 500]).subtract(0.5);
  const b = rng.random([500, 550]).astype('float32').T;
  expectSameBits(await pool.exp(a), nd.exp(a));
  expectSameBits(await pool.divide(a, b), nd.divide(a, b));
  expectSameBits(await pool.where(a.less(0), b, 0), nd.where(a.less(0), b, 0));
  expectSameBits(await pool.clip(a, 0, null), nd.clip(a, 0, null));
  expectSameBits(await pool.round(a, { decimals: 2 }), nd.round(a, { decimals: 2 }));
  const sums = await pool.add(a, b);
  expect(
    sums.data.every((sum, i) => sum === a.data[i] + b.data[(i % 500) * 550 + (Math.floor(i / 500) % 550)]),
  ).toBe(true);
});

test('diff and whole-array comparisons agree on the pool', async () => {
  const a = rng.random([800, 800]);
  const options = { n: 2, axis: 0, prepend: 0 };
  expectSameBits(await pool.diff(a, options), nd.diff(a, options));
  const nudged = a.copy();
  nudged.set(-1, -1, a.get(-1, -1) + 1e-12);
  expect([await pool.arrayEqual(a, a.copy()), await pool.arrayEqual(a, nudged)]).toEqual([true, false]);
  expect([await pool.allclose(a, nudged), await pool.allclose(a, a.T)]).toEqual([true, false]);
});

test('out may overlap the operands on the pool', async () => {
  const a = rng.random([800, 800]);
  const expected = nd.add(a, a.T);
  expect(await pool.add(a, a.T, { out: a })).toBe(a);
  expectSameBits(a, expected);
});

test.for([
  [
    [300, 200],
    [200, 280],
  ],
  [
    [9, 60_000],
    [60_000, 7],
  ],
  [[5000, 300], [300]],
  [
    [30_000, 3, 3],
    [30_000, 3, 3],
  ],
])('matmul of %j and %j has the same bits on the pool', async (shapes) => {
  const [a, b] = shapes.map((shape) => rng.random(shape));
  expectSameBits(await pool.matmul(a, b), nd.matmul(a, b));
});

test('the other forms answer as the inline ones do', async () => {
  expect(await pool.hypot(3, 4)).toBe(5);
  expect((await pool.nanToNum([Number.NaN], { nan: 2 })).toArray()).toEqual([2]);
  expect((await pool.isclose([1, 2], 1.1, { atol: 0.2 })).toArray()).toEqual([true, false]);
  expect((await pool.dot([1, 2], [3, 4])).get()).toBe(11);
  expect((await pool.outer([1, 2], [3])).toArray()).toEqual([[3], [6]]);
});

test('bad calls and aborts reject', async () => {
  await expect(pool.add([1, 2], [1, 2, 3])).rejects.toThrow('add: shapes [2] and [3]');
  await expect(pool.matmul([1], [1], { typo: 1 } as never)).rejects.toThrow("unknown option 'typo'");
  await expect(pool.exp([1], { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop');
});
