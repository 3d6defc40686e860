// Sizes that reach each back end's kernels and the blocked paths. hard-matrices.test.ts has more kinds of matrix.
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import {
  choleskyRatios,
  eighRatios,
  failing,
  KINDS,
  mirrored,
  qrRatios,
  solveRatios,
  svdRatios,
} from './matrices.js';

const normal = (m: number, n = m) => KINDS.random(m, n, false);

test.each([1, 5, 37, 203])('solve and cholesky of order %i have small residuals', (n) => {
  expect(failing(solveRatios(normal(n), 1))).toEqual([]);
  expect(failing(solveRatios(normal(n).T, 45))).toEqual([]);
  expect(failing(choleskyRatios(mirrored(normal(n)).add(nd.eye(n).multiply(3 * Math.sqrt(n) + 5))))).toEqual(
    [],
  );
});

test.each([
  [1, 1],
  [131, 131],
  [300, 21],
  [37, 50],
])('qr and svd of %i × %i have small residuals and orthogonal factors', (m, n) => {
  expect(failing(qrRatios(normal(m, n)))).toEqual([]);
  expect(failing(svdRatios(normal(m, n)))).toEqual([]);
});

test.each(['random', 'glued'])('eigh of a %s matrix has a small residual and orthogonal vectors', (kind) => {
  expect(failing(eighRatios(mirrored(KINDS[kind](133, 133, true))))).toEqual([]);
});

test('a very tall system, whose products are split along their depth, is fitted', () => {
  const a = normal(40_000, 2);
  const b = nd.matmul(a, nd.rng(2).normal([2, 9]));
  const { x, residuals } = nd.linalg.lstsq(a, b);
  expect(nd.allclose(nd.matmul(a, x), b, { rtol: 0, atol: 1e-11 })).toBe(true);
  expect(residuals.max()).toBeLessThan(1e-20);
});

test.each([Number.NaN, Infinity, -Infinity])('%d is found wherever it lies', (value) => {
  for (const [i, j] of [
    [0, 0],
    [36, 36],
    [20, 3],
  ]) {
    const a = nd.eye(37);
    a.set(i, j, value);
    for (const fn of ['inv', 'cholesky', 'qr', 'eigh', 'svd'] as const)
      expect(() => nd.linalg[fn](a)).toThrow(`linalg.${fn}: a holds NaN or Infinity`);
  }
});
