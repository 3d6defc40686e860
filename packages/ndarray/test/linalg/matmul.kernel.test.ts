import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { anyLayout, difference, dtypes, elements, layouts, sample } from '../elementwise/samples.js';

/** Small whole numbers, whose sums are exact in any order. */
function whole(shape: number[], dtype: nd.DType, seed: number) {
  return nd.rng(seed).random(shape).multiply(15).subtract(7).astype('int8').astype(dtype);
}

function naive<T>(a: nd.NDArray, b: nd.NDArray, zero: T, multiplyAdd: (sum: T, x: T, w: T) => T): T[] {
  const [[m, k], n] = [a.shape, b.shape[1]];
  const [x, w] = [elements(a), elements(b)] as T[][];
  return Array.from({ length: m * n }, (_, at) => {
    let sum = zero;
    for (let p = 0; p < k; p++) sum = multiplyAdd(sum, x[Math.floor(at / n) * k + p], w[p * n + (at % n)]);
    return sum;
  });
}

function expectProduct(actual: nd.NDArray, a: nd.NDArray, b: nd.NDArray) {
  const expected = naive(a, b, 0, (sum, x, w) => sum + x * w);
  expect(
    difference(
      elements(actual).map((value) => Number(value) + 0),
      expected,
    ),
  ).toBeUndefined();
}

test('any shape and layout agrees with the triple loop', () => {
  const side = fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 70 }), fc.integer({ min: 2, max: 70 }));
  const dtype = fc.constantFrom<nd.DType>('float64', 'float32', 'int32');
  fc.assert(
    fc.property(
      side,
      side,
      side,
      dtype,
      anyLayout,
      anyLayout,
      anyLayout,
      (m, n, k, type, left, right, target) => {
        const a = layouts[left]((shape) => whole(shape, type, 1), m, k);
        const b = layouts[right]((shape) => whole(shape, type, 2), k, n);
        const out = layouts[target]((shape) => whole(shape, type, 3), m, n);
        expectProduct(nd.matmul(a, b, { out }), a, b);
      },
    ),
    { seed: 1, numRuns: 120 },
  );
});

test.for([
  [1100, 9, 33],
  [7, 600, 33],
  [13, 37, 1100],
  [3, 5, 150_001],
  [4200, 1, 70],
  [1, 4200, 70],
  [3, 1, 9000],
])('%i × %i with %i terms spans several blocks', ([m, n, k]) => {
  for (const layout of [layouts.dense, layouts.transposed]) {
    const a = layout((shape) => whole(shape, 'float64', 1), m, k);
    const b = layout((shape) => whole(shape, 'float64', 2), k, n);
    expectProduct(nd.matmul(a, b), a, b);
  }
});

test.for([
  [4, 4, 16],
  [13, 37, 1100],
  [70, 1, 1100],
  [1, 70, 1100],
  [3, 5, 100_000],
])('%i × %i with %i terms is summed in the full precision of its dtype', ([m, n, k]) => {
  for (const [dtype, bits] of [
    ['float64', 53],
    ['float32', 24],
  ] as const) {
    // Whole numbers whose sums fill most of the significand: exact in any order, but not in fewer bits.
    const high = Math.floor(Math.sqrt(2 ** bits / k));
    for (const layout of [layouts.dense, layouts.transposed]) {
      const a = layout((shape) => nd.rng(1).integers(0, high, shape).astype(dtype), m, k);
      const b = layout((shape) => nd.rng(2).integers(0, high, shape).astype(dtype), k, n);
      expectProduct(nd.matmul(a, b), a, b);
    }
  }
});

test.for(dtypes.filter((dtype) => dtype.includes('int')))('%s wraps', (dtype) => {
  const wrap = dtype.startsWith('u') ? BigInt.asUintN : BigInt.asIntN;
  for (const n of [1, 11]) {
    const [a, b] = [sample([13, 41], dtype, 1), sample([41, n], dtype, 2)];
    const bits = 8 * a.data.BYTES_PER_ELEMENT;
    const expected = naive(a, b, 0n, (sum, x, w) => wrap(bits, sum + BigInt(x) * BigInt(w)));
    expect(elements(nd.matmul(a, b)).map(BigInt)).toEqual(expected);
  }
});

test('bool is `or` over `and`, also when 256 terms are true', () => {
  const a = nd.ones([2, 256], { dtype: 'bool' });
  a.slice(1).fill(false);
  expect(nd.matmul(a, a.T).toArray()).toEqual([
    [true, false],
    [false, false],
  ]);
});

test.for([2, 12])('stacks of side %i broadcast', (side) => {
  const [a, b] = [whole([3, 1, side, side], 'float64', 1), whole([4, side, side], 'float64', 2)];
  const product = nd.matmul(a, b);
  for (let i = 0; i < 12; i++) expectProduct(product.slice(i % 3, i % 4), a.slice(i % 3, 0), b.slice(i % 4));
});

test('a NaN spoils only its own row, and no later product', () => {
  const [a, b] = [whole([21, 21], 'float64', 1), whole([21, 21], 'float64', 2)];
  a.set(20, 3, Number.NaN);
  expectProduct(nd.matmul(a, b), a, b);
  expectProduct(nd.matmul(b.slice(':19'), b.slice(':, :19')), b.slice(':19'), b.slice(':, :19'));
});

test('out may be an operand', () => {
  const a = whole([40, 40], 'float64', 1);
  const before = a.copy();
  expectProduct(nd.matmul(a, a.T, { out: a }), before, before.T);
});
