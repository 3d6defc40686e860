// NumPy's cases are too small for the native loop, and for more than one block. These are not. Factors are small
// whole numbers, so sums are exact in any order.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';

const RUNS = { seed: 18, numRuns: 50 };
const dtypes = fc.constantFrom<nd.DType>('float64', 'float64', 'float32', 'int32', 'int64');
const layouts = fc.constantFrom('dense', 'dense', 'columns', 'columns', 'reversed', 'one row');
const numbers = (a: nd.NDArray) => a.astype('float64').data;

function matrix(seed: number, [n, k]: readonly number[], dtype: nd.DType, layout: string): nd.NDArray {
  const values = nd
    .rng(seed)
    .integers(-5, 6, [layout === 'one row' ? 1 : n, k])
    .astype(dtype);
  return layout === 'columns'
    ? values.T.copy().T
    : layout === 'reversed'
      ? values.slice('::-1, ::-1')
      : values;
}

function expectSame(actual: nd.NDArray, expected: Float64Array): void {
  expect(actual.size).toBe(expected.length);
  const sums = numbers(actual);
  expect(expected.findIndex((sum, i) => !Object.is(sum + 0, sums[i] + 0))).toBe(-1);
}

test('vecdot agrees with a plain loop in every layout', () => {
  const shapes = fc.constantFrom(
    [1, 40_001],
    [3, 17_000],
    [301, 3],
    [77, 9],
    [7, 101],
    [139, 1100],
    [4100, 66],
  );
  fc.assert(
    fc.property(shapes, dtypes, layouts, layouts, (shape, dtype, first, second) => {
      // Bigints are slow in JS, and the cuts are the same for every dtype.
      fc.pre(dtype !== 'int64' || shape[0] * shape[1] < 1e4);
      const [a, b] = nd.broadcastArrays(matrix(1, shape, dtype, first), matrix(2, shape, dtype, second));
      const [x, w, k] = [numbers(a), numbers(b), shape[1]];
      const expected = new Float64Array(a.shape[0]);
      for (let i = 0; i < x.length; i++) expected[Math.floor(i / k)] += x[i] * w[i];
      expectSame(nd.vecdot(a, b), expected);
    }),
    RUNS,
  );
});

test('long sums of float32 are taken in float64, and those of integers wrap', () => {
  const tenths = nd.full(100_000, 0.1, { dtype: 'float32' });
  expect(nd.vecdot(tenths, nd.onesLike(tenths)).get()).toBe(Math.fround(100_000 * Math.fround(0.1)));
  const large = nd.full(301, 2n ** 62n + 3n, { dtype: 'uint64' });
  expect(nd.vecdot(large, large).get()).toBe(BigInt.asUintN(64, 301n * (2n ** 62n + 3n) ** 2n));
  const wide = nd.full(301, 2 ** 30 + 3, { dtype: 'int32' });
  expect(nd.vecdot(wide, wide).get()).toBe(Number(BigInt.asIntN(32, 301n * (2n ** 30n + 3n) ** 2n)));
});

function fullConvolution(a: nd.NDArray, v: nd.NDArray): Float64Array {
  const [x, w] = [numbers(a), numbers(v)];
  const sums = new Float64Array(x.length + w.length - 1);
  for (let i = 0; i < x.length; i++) for (let j = 0; j < w.length; j++) sums[i + j] += x[i] * w[j];
  return sums;
}

test('convolve agrees with a plain loop across blocks and chunks', () => {
  const sizes = fc.constantFrom([110_000, 3], [9000, 20], [700, 301], [301, 700], [300, 298], [2300, 2100]);
  fc.assert(
    fc.property(sizes, dtypes, layouts, ([n, m], dtype, layout) => {
      fc.pre(dtype !== 'int64' || n * m < 1e6);
      const [a, v] = [n, m].map((size, p) => matrix(p, [1, size], dtype, layout).slice(0));
      const full = fullConvolution(a, v);
      expectSame(nd.convolve(a, v), full);
      expectSame(nd.correlate(a, nd.flip(v)), full.subarray(Math.min(n, m) - 1, Math.max(n, m)));
    }),
    { ...RUNS, numRuns: 25 },
  );
});

test.each([Number.NaN, Infinity])('%d reaches only the sums that it is a term of', (odd) => {
  for (const [p, at] of [
    [0, 0],
    [0, 899],
    [1, 0],
    [1, 20],
    [1, 39],
  ]) {
    const [a, v] = [900, 40].map((size) => nd.rng(size).integers(1, 6, size).astype('float64'));
    [a, v][p].set(at, odd);
    expectSame(nd.convolve(a, v), fullConvolution(a, v));
  }
});
