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

test.each([
  ['zeros', nd.zeros([3, 3])],
  ['1 to 9', nd.arange(1, 10).reshape(3, 3)],
  ['tenths', nd.arange(1, 17).reshape(4, 4).divide(10)],
  ['sums', build(50, 50, (i, j) => (i + j) / 7)],
  ['two equal rows', dependent],
])('a singular matrix of %s is refused, and has no determinant', (_, a) => {
  expect(() => linalg.solve(a, nd.ones([a.shape[0]]))).toThrow(
    expect.objectContaining({ name: 'RangeError', code: 'ERR_LINALG' }),
  );
  expect(linalg.det(a).item()).toBe(0);
  expect(Object.values(linalg.slogdet(a)).map(Number)).toEqual([0, -Infinity]);
  expect(linalg.cond(a, { p: 1 }).item()).toBe(Infinity);
});

test('growth that overflows is an error', () => {
  const a = build(40, 40, (i, j) => 1e300 * (i === j || j === 39 ? 1 : i > j ? -1 : 0));
  expect(() => linalg.solve(a, nd.ones([40]))).toThrow('a overflows during elimination');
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
