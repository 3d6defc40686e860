import fc from 'fast-check';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import {
  build,
  choleskyRatios,
  eighRatios,
  failing,
  KINDS,
  mirrored,
  qrRatios,
  solveRatios,
  svdRatios,
} from './matrices.js';

const { linalg } = nd;

describe.each(Object.entries(KINDS))('a matrix of the kind %s', (_, make) => {
  test.each([0, 1, 2, 3, 9, 33, 101])('is decomposed at order %i', (n) => {
    expect(failing(qrRatios(make(n, n, false)))).toEqual([]);
    expect(failing(svdRatios(make(n, n, false)))).toEqual([]);
    expect(failing(eighRatios(mirrored(make(n, n, true))))).toEqual([]);
  });

  test.each([
    [0, 3],
    [3, 0],
    [1, 4],
    [70, 35],
    [40, 50],
  ])('is decomposed at %i × %i, thin and full, in both dtypes', (m, n) => {
    const wide = make(m, n, false);
    for (const [a, full] of [
      [wide, true],
      [wide.astype('float32'), false],
    ] as const) {
      expect(failing(qrRatios(a, full ? 'complete' : 'reduced'))).toEqual([]);
      expect(failing(svdRatios(a, full))).toEqual([]);
    }
  });
});

test.each(['ones', 'clustered', 'graded'])(
  'a matrix of the kind %s is decomposed over several blocks and merges',
  (kind) => {
    expect(failing(svdRatios(KINDS[kind](270, 270, false)))).toEqual([]);
    expect(failing(eighRatios(mirrored(KINDS[kind](270, 270, true))))).toEqual([]);
  },
);

test('systems that are ill-conditioned, badly scaled or large have small residuals', () => {
  const hilbert = build(11, 11, (i, j) => 1 / (i + j + 1));
  const scaled = ['graded down', 'graded up', 'clustered'].flatMap((kind) =>
    [20, 120].map((n) => KINDS[kind](n, n, false)),
  );
  for (const a of [
    hilbert,
    nd.array([
      [1, 1],
      [1, 1 + 2 ** -48],
    ]),
    nd.diag([1, 1e-300]),
    ...scaled,
    KINDS.random(1010, 1010, false),
  ])
    expect(failing(solveRatios(a, 2))).toEqual([]);
  expect(failing(choleskyRatios(hilbert))).toEqual([]);
});

test.each([
  [25, 1],
  [120, 1],
  [40, 1e300],
])(
  'a system of order %i times %d is solved although elimination doubles its last column at each step',
  (n, scale) => {
    const a = build(n, n, (i, j) => (i === j || j === n - 1 ? 1 : i > j ? -1 : 0));
    const x = nd.rng(1).normal([n]);
    const found = linalg.solve(a.multiply(scale), a.matmul(x).multiply(scale));
    expect(nd.abs(found.subtract(x)).max()).toBeLessThan(1e-12);
    expect(Number(linalg.det(a)) / 2 ** (n - 1)).toBeCloseTo(1, 12);
    a.slice(1).assign(a.slice(0));
    expect(() => linalg.inv(a)).toThrow('is singular');
  },
);

test.each([3, 40])('rows of very different sizes do not mislead the pivoting, at order %i', (n) => {
  for (const [corner, determinant] of [
    [
      [
        [1, 1e20, 1e20],
        [1, 1, 2],
        [1, 2, 1],
      ],
      2e20,
    ],
    [
      [
        [1e-200, 1e-200, 0],
        [1e200, 2e200, 0],
        [0, 0, 1],
      ],
      1,
    ],
  ] as const) {
    const a = nd.eye(n);
    a.slice(':3, :3').assign(corner);
    expect(Number(linalg.det(a)) / determinant).toBeCloseTo(1, 12);
    const x = nd.arange(1, n + 1);
    expect(nd.abs(linalg.solve(a, a.matmul(x)).subtract(x)).max()).toBeLessThan(1e-12);
  }
});

test.each([5, 110])('a matrix of order %i and condition 1e13 is solved, however it is scaled', (n) => {
  const rng = nd.rng(n);
  const [u, v] = [0, 1].map(() => linalg.qr(rng.normal([n, n])).q);
  const a = u.multiply(build(1, n, (_, j) => 1e-13 ** (j / (n - 1)))).matmul(v);
  const [rows, cols] = [0, 1].map(() => nd.exp(rng.normal([n]).multiply(20)));
  for (const each of [a, a.multiply(nd.outer(rows, cols))]) expect(failing(solveRatios(each, 1))).toEqual([]);
});

test('a huge system is solved although the terms of its rows overflow', () => {
  const a = nd
    .array([
      [1, 1],
      [0, 2 ** -40],
    ])
    .multiply(2 ** 999);
  expect(linalg.solve(a, [0, 2 ** 999]).toArray()).toEqual([-(2 ** 40), 2 ** 40]);
});

test('a matrix whose products with vectors are cut into chunks has the spectrum that it is known to have', () => {
  const n = 1900;
  const a = nd.minimum(nd.arange(1, n + 1).reshape(n, 1), nd.arange(1, n + 1));
  const known = build(1, n, (_, k) => (2 * Math.sin(((2 * k + 1) * Math.PI) / (4 * n + 2))) ** -2).reshape(n);
  const within = { rtol: 0, atol: 1e-13 * Number(known.get(0)) };
  expect(nd.allclose(linalg.eigvalsh(a).slice('::-1'), known, within)).toBe(true);
  expect(nd.allclose(linalg.svdvals(a), known, within)).toBe(true);
});

test('small matrices of awkward elements are decomposed', () => {
  const element = fc.constantFrom(0, 0, 1, 1, -1, 2, 1 + 2 ** -52, 1e-8, -1e-17, 1e-160, 1e-300, 1e150);
  const side = fc.integer({ min: 1, max: 6 });
  const property = fc.property(
    side,
    side,
    fc.array(element, { minLength: 36, maxLength: 36 }),
    (m, n, values) => {
      const from = (rows: number, cols: number) => build(rows, cols, (i, j) => values[6 * i + j]);
      expect(
        [qrRatios(from(m, n)), svdRatios(from(m, n), true), eighRatios(mirrored(from(n, n)))].flatMap(
          failing,
        ),
      ).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe.each([4, 40])('at order %i', (n) => {
  // Whole numbers stay exact among the subnormals.
  const a = nd.round(mirrored(KINDS.random(n, n, true)).multiply(4)).add(nd.eye(n).multiply(100));
  const b = nd.arange(1, n + 1);
  const close = (x: nd.NDArray, y: nd.NDArray, rtol = 1e-12) =>
    expect(nd.abs(x.subtract(y)).max()).toBeLessThanOrEqual(rtol * Number(nd.abs(y).max()));

  test.each([-1060, -1000, -600, 600, 1000, 1016])(
    'a matrix times 2 to the %i gives results to scale',
    (power) => {
      const scale = 2 ** power;
      const far = a.multiply(scale);
      const rounding = Math.max(1e-12, 2 ** (-1074 - power));
      close(linalg.solve(far, b.multiply(scale)), linalg.solve(a, b));
      close(linalg.lstsq(far, b.multiply(scale)).x, linalg.solve(a, b));
      close(linalg.cholesky(far).divide(Math.sqrt(scale)), linalg.cholesky(a));
      close(linalg.qr(far).q, linalg.qr(a).q);
      close(linalg.qr(far).r.divide(scale), linalg.qr(a).r, rounding);
      close(linalg.eigh(far).eigenvalues.divide(scale), linalg.eigvalsh(a), rounding);
      close(linalg.svd(far).s.divide(scale), linalg.svdvals(a), rounding);
      close(linalg.slogdet(far).logabsdet, linalg.slogdet(a).logabsdet.add(n * power * Math.LN2));
      for (const p of [2, 1]) close(linalg.cond(far, { p }), linalg.cond(a, { p }));
      expect(linalg.matrixRank(far).item()).toBe(n);
      for (const invert of [linalg.inv, linalg.pinv]) {
        if (power < -1024) expect(() => invert(far)).toThrow('the result overflows');
        else close(invert(far).multiply(scale), linalg.inv(a));
      }
    },
  );

  test('a determinant is right although its partial products are out of range', () => {
    const diagonal = build(n, n, (i, j) => (i !== j ? 0 : i < n / 2 ? 2 ** 990 : -(2 ** -990)));
    expect(linalg.det(diagonal).item()).toBe(1);
    expect(linalg.det(nd.eye(n).multiply(1e200)).item()).toBe(Infinity);
    expect(linalg.det(nd.eye(n).multiply(1e-200)).item()).toBe(0);
  });
});
