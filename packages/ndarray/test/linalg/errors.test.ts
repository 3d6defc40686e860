import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { build } from './matrices.js';

const { linalg } = nd;
const stackOf = (count: number, n: number) => nd.broadcastTo(nd.eye(n), [2, count, n, n]).copy();

test.each([3, 40, 400])('an error names the matrix of a stack, at order %i', (n) => {
  const a = stackOf(2, n);
  a.set(1, 0, n - 1, n - 1, 0);
  expect(() => linalg.inv(a)).toThrow('linalg.inv: a[1, 0] is singular');
  expect(() => linalg.matrixPower(a, -2)).toThrow('linalg.matrixPower: a[1, 0] is singular');
  expect(() => linalg.cholesky(a)).toThrow(
    `a[1, 0] is not positive definite, as its first ${n} × ${n} block shows`,
  );
  const b = nd.ones([2, n, 1]);
  b.set(1, 0, 0, Number.NaN);
  expect(() => linalg.solve(a, b)).toThrow('linalg.solve: b[1] holds NaN or Infinity');
});

const dependent = nd.rng(1).normal([150, 150]);
dependent.slice(140).assign(dependent.slice(3));

const laplacian = (weights: nd.NDArray) => nd.diag(weights.sum({ axis: 1 })).subtract(weights);
const product = (rng: nd.Rng, n: number, rank: number) => rng.normal([n, rank]).matmul(rng.normal([rank, n]));
const SINGULAR: Record<string, (rng: nd.Rng, n: number) => nd.NDArray> = {
  'whole numbers': (rng, n) => {
    const [left, right] = [0, 1].map(() => nd.round(rng.normal([n, n - 1]).multiply(5)));
    return left.matmul(right.T);
  },
  'one rank short': (rng, n) => product(rng, n, n - 1),
  'scaled rows and columns': (rng, n) =>
    product(rng, n, n - 1).multiply(
      nd.outer(nd.exp(rng.normal([n]).multiply(20)), nd.exp(rng.normal([n]).multiply(20))),
    ),
  'a singular first block': (rng, n) => {
    const a = nd.eye(n + 5);
    a.slice(`:${n}, :${n}`).assign(product(rng, n, n - 1));
    return a;
  },
  'a complete graph': (rng, n) => laplacian(nd.ones([n, n]).multiply(rng.random([1]))),
  'a random walk with drift': (rng, n) => {
    const up = Number(rng.random([1]).item());
    return laplacian(build(n, n, (i, j) => (j === i + 1 ? up : j === i - 1 ? 1 - up : 0)));
  },
};

test.each(Object.keys(SINGULAR))('singular matrices of %s are refused, whatever rounding leaves', (kind) => {
  const rng = nd.rng(1);
  for (const [n, count] of [
    [2, 40],
    [4, 40],
    [20, 20],
    [110, 4],
  ]) {
    for (let i = 0; i < count; i++) expect(() => linalg.inv(SINGULAR[kind](rng, n))).toThrow('is singular');
  }
});

test.each([
  ['zeros', nd.zeros([3, 3])],
  ['1 to 9', nd.arange(1, 10).reshape(3, 3)],
  ['tenths', nd.arange(1, 17).reshape(4, 4).divide(10)],
  ['sums', build(50, 50, (i, j) => (i + j) / 7)],
  ['1 / (i + j + 1), at order 13', build(13, 13, (i, j) => 1 / (i + j + 1))],
  ['two equal rows', dependent],
])('a singular matrix of %s is refused, and has no determinant', (_, a) => {
  expect(() => linalg.solve(a, nd.ones([a.shape[0]]))).toThrow(
    expect.objectContaining({ name: 'RangeError', code: 'ERR_LINALG' }),
  );
  expect(linalg.det(a).item()).toBe(0);
  expect(Object.values(linalg.slogdet(a)).map(Number)).toEqual([0, -Infinity]);
  expect(linalg.cond(a, { p: 1 }).item()).toBe(Infinity);
});

test.each([3, 40])('rows that differ in size beyond float64 are seen to be dependent, at order %i', (n) => {
  const a = nd.eye(n);
  a.slice(':2, :2').assign([
    [1e-200, 2e-200],
    [1e200, 2e200],
  ]);
  expect(() => linalg.inv(a)).toThrow('is singular');
});

test.each([3, 50])('the other triangle is never read, at order %i', (n) => {
  const lower = build(n, n, (i, j) => (i < j ? Number.NaN : i === j ? n : 0.5));
  const whole = build(n, n, (i, j) => (i === j ? n : 0.5));
  expect(linalg.cholesky(lower).toArray()).toEqual(linalg.cholesky(whole).toArray());
  expect(linalg.cholesky(lower.T, { upper: true }).toArray()).toEqual(linalg.cholesky(whole).T.toArray());
  expect(linalg.eigvalsh(lower.T, { upper: true }).toArray()).toEqual(linalg.eigvalsh(whole).toArray());
});

const eye = nd.eye(2);

test.each<[string, () => unknown]>([
  ['linalg.inv: a has shape [2]; give a matrix', () => linalg.inv([1, 2])],
  ['linalg.det: a has shape [1, 2]; its last two axes must be equal', () => linalg.det([[1, 2]])],
  ['linalg.solve: a has shape [2, 2] but b has [3]', () => linalg.solve(eye, [1, 2, 3])],
  ['do not broadcast', () => linalg.solve(stackOf(3, 2), nd.ones([4, 2, 1]))],
  ["linalg.inv: unknown option 'out'", () => linalg.inv(eye, { out: eye } as never)],
  [
    "linalg.eigh: unknown option 'UPLO'; the options are upper",
    () => linalg.eigh(eye, { UPLO: 'U' } as never),
  ],
  ["linalg.qr: mode is 'raw'", () => linalg.qr(eye, { mode: 'raw' as never })],
  ['linalg.svd: fullMatrices is 0', () => linalg.svd(eye, { fullMatrices: 0 as never })],
  ['linalg.svd: options is false', () => linalg.svd(eye, false as never)],
  ['too large; set fullMatrices to false', () => linalg.svd(nd.zeros([70_000, 1]))],
  ["too large; use the mode 'reduced'", () => linalg.qr(nd.zeros([70_000, 1]), { mode: 'complete' })],
  ['linalg.pinv: both rcond and rtol are set', () => linalg.pinv(eye, { rcond: 0, rtol: 0 })],
  ['linalg.lstsq: rcond is -1; use a number from 0 up', () => linalg.lstsq(eye, [1, 2], { rcond: -1 })],
  ['linalg.matrixRank: tol is NaN', () => linalg.matrixRank(eye, { tol: Number.NaN })],
  ['linalg.matrixPower: n is 0.5', () => linalg.matrixPower(eye, 0.5)],
  ['linalg.cond: p is 3', () => linalg.cond(eye, { p: 3 })],
  ["linalg.vectorNorm: ord is 'fro'", () => linalg.vectorNorm(eye, { ord: 'fro' as never })],
  ['norm: a holds NaN', () => nd.norm([[Number.NaN]], { ord: 2 })],
])('%s', (message, call) => {
  expect(call).toThrow(message);
});

test('a function without options can be given to map', () => {
  expect([eye, eye.multiply(2)].map(linalg.det as (a: nd.NDArray) => nd.NDArray).map(Number)).toEqual([1, 4]);
});

test.each([2, -2, 'nuc'] as const)('a fused norm of order %s has the bits of the eager one', (ord) => {
  const a = nd.rng(1).normal([300, 200]);
  const eager = (x: nd.NDArray) => nd.norm(x.multiply(2), { ord, axis: [0, 1] });
  expect(nd.fuse(eager)(a).item()).toBe(eager(a).item());
});
