// Hard matrices, and LAPACK's kind of ratio by plain float64 loops: an error over size · epsilon · norm.
import * as nd from 'ndshare';

export interface Plain {
  rows: number;
  cols: number;
  data: Float64Array;
}

export const plain = (a: nd.NDArray): Plain => ({
  rows: a.shape[0],
  cols: a.shape[1],
  data: a.astype('float64').toTypedArray(),
});

export function build(rows: number, cols: number, value: (i: number, j: number) => number): nd.NDArray {
  const a = nd.zeros([rows, cols]);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) a.data[i * cols + j] = value(i, j);
  return a;
}

export function times(a: Plain, b: Plain): Plain {
  if (a.cols !== b.rows) throw new Error(`${a.cols} columns meet ${b.rows} rows`);
  const [n, x, y] = [b.cols, a.data, b.data];
  const data = new Float64Array(a.rows * n);
  for (let i = 0; i < a.rows; i++) {
    for (let k = 0; k < a.cols; k++) {
      const weight = x[i * a.cols + k];
      if (weight !== 0) for (let j = 0; j < n; j++) data[i * n + j] += weight * y[k * n + j];
    }
  }
  return { rows: a.rows, cols: n, data };
}

export const largest = ({ data }: Plain) => data.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The largest absolute sum of a column. */
export function norm({ rows, cols, data }: Plain): number {
  const sums = new Float64Array(cols);
  for (let i = 0; i < rows * cols; i++) sums[i % cols] += Math.abs(data[i]);
  return Math.max(0, ...sums);
}

export const epsilonOf = ({ dtype }: nd.NDArray) => (dtype === 'float32' ? 2 ** -24 : 2 ** -53);

/** The distance of two matrices, in units of `size` · `epsilon` · `scale`. */
export function ratio(a: Plain, b: Plain, epsilon: number, scale = norm(b), size = Math.max(a.rows, a.cols)) {
  if (a.rows !== b.rows || a.cols !== b.cols) throw new Error('the shapes differ');
  const distance = norm({ ...a, data: a.data.map((x, i) => x - b.data[i]) });
  return distance === 0 ? 0 : distance / scale / size / epsilon;
}

export const orthogonality = (q: nd.NDArray) =>
  ratio(times(plain(q.T), plain(q)), plain(nd.eye(q.shape[1])), epsilonOf(q), 1, q.shape[0]);

/** A matrix with the given diagonal, between three random reflections on each side: the same ones if `symmetric`. */
function withSpectrum(m: number, n: number, value: (i: number, k: number) => number, symmetric: boolean) {
  const rng = nd.rng(m + n);
  let a = build(m, n, (i, j) => (i === j ? value(i, Math.min(m, n)) : 0));
  const reflected = (x: nd.NDArray, v: nd.NDArray) =>
    x.subtract(
      nd.outer(v, nd.dot(v, x)).multiply(2 / nd.vdot(v as nd.NDArray<'float64'>, v as nd.NDArray<'float64'>)),
    );
  for (let turn = 0; turn < 3 && m * n > 0; turn++) {
    const v = rng.normal([m]);
    a = reflected(reflected(a, v).T, symmetric ? v : rng.normal([n])).T;
  }
  return a;
}

type Make = (m: number, n: number, symmetric: boolean) => nd.NDArray;

const random: Make = (m, n) => nd.rng(3 * m + n).normal([m, n]);
const spectrum =
  (value: (i: number, k: number) => number): Make =>
  (m, n, symmetric) =>
    withSpectrum(m, n, value, symmetric);
const weighted =
  (weight: (i: number, j: number, size: number) => number): Make =>
  (m, n) =>
    random(m, n, false).multiply(build(m, n, (i, j) => weight(i, j, Math.max(m, n))));
const banded =
  (d: (i: number, n: number) => number, e: (i: number) => number): Make =>
  (m, n, symmetric) =>
    build(m, n, (i, j) =>
      i === j ? d(i, n) : j === i + 1 || (symmetric && i === j + 1) ? e(Math.min(i, j)) : 0,
    );

export const KINDS: Record<string, Make> = {
  random,
  graded: spectrum((i, k) => 1e-18 ** (i / k)),
  clustered: spectrum((i) => 1 + (i % 3) + 1e-15 * i),
  'nearly clustered': spectrum((i) => (i % 2 ? -1 : 1) * (1 + 1e-10 * i)),
  'rank-deficient': spectrum((i, k) => (3 * i < k ? i + 1 : 0)),
  'graded down': weighted((i, j, size) => 1e-100 ** ((i + j) / size)),
  'graded up': weighted((i, j, size) => 1e-20 ** (2 - (i + j) / size)),
  'graded to the middle': weighted(
    (i, j, size) => 1e60 ** (Math.abs(i / size - 0.5) + Math.abs(j / size - 0.5) - 1),
  ),
  ones: (m, n) => nd.ones([m, n]),
  zeros: (m, n) => nd.zeros([m, n]),
  identity: (m, n) => nd.eye(m, n),
  Wilkinson: banded(
    (i, n) => Math.abs(i - (n - 1) / 2),
    () => 1,
  ),
  glued: banded(
    (i) => Math.abs((i % 21) - 10),
    (i) => (i % 21 === 20 ? 1e-9 : 1),
  ),
  'zero diagonal': banded(
    () => 0,
    () => 1,
  ),
  gaps: banded(
    (i) => (i % 5 ? 1 : 0),
    (i) => (i % 7 ? -1 : 0),
  ),
};

/** The lower triangle, and its mirror image. */
export function mirrored(a: nd.NDArray): nd.NDArray {
  const { rows, data } = plain(a);
  return build(rows, rows, (i, j) => data[Math.max(i, j) * rows + Math.min(i, j)]).astype(a.dtype);
}

const diagonal = (rows: number, cols: number, values: nd.NDArray) =>
  plain(build(rows, cols, (i, j) => (i === j ? Number(values.get(i)) : 0)));
const asColumn = (values: nd.NDArray) => plain(values.reshape(values.size, 1));
/** 0 if the condition holds, and else a ratio that fails. */
const holds = (condition: boolean) => (condition ? 0 : Infinity);
const ascends = ({ data }: Plain) => data.every((x, i) => i === 0 || data[i - 1] <= x);
const isUpper = ({ data, cols }: Plain) => data.every((x, i) => x === 0 || i % cols >= Math.floor(i / cols));

export function qrRatios(a: nd.NDArray, mode: 'reduced' | 'complete' = 'reduced') {
  const { q, r } = nd.linalg.qr(a, { mode });
  return {
    residual: ratio(times(plain(q), plain(r)), plain(a), epsilonOf(a)),
    q: orthogonality(q),
    triangular: holds(isUpper(plain(r))),
  };
}

export function eighRatios(a: nd.NDArray) {
  const { eigenvalues, eigenvectors: v } = nd.linalg.eigh(a);
  const [whole, n] = [plain(a), a.shape[0]];
  const scaled = times(diagonal(n, n, eigenvalues), plain(v.T));
  return {
    residual: ratio(times(plain(v), scaled), whole, epsilonOf(a)),
    vectors: orthogonality(v),
    order: holds(ascends(asColumn(eigenvalues))),
    values: ratio(
      plain(nd.linalg.eigvalsh(a).reshape(1, n)),
      plain(eigenvalues.reshape(1, n)),
      epsilonOf(a),
      norm(whole),
    ),
  };
}

export function svdRatios(a: nd.NDArray, fullMatrices = false) {
  const { u, s, vh } = nd.linalg.svd(a, { fullMatrices });
  const scaled = times(diagonal(u.shape[1], vh.shape[0], s), plain(vh));
  return {
    residual: ratio(times(plain(u), scaled), plain(a), epsilonOf(a)),
    u: orthogonality(u),
    v: orthogonality(vh.T),
    order: holds(ascends(asColumn(s.slice('::-1'))) && asColumn(s).data.every((x) => x >= 0)),
    values: ratio(
      plain(nd.linalg.svdvals(a).reshape(1, s.size)),
      plain(s.reshape(1, s.size)),
      epsilonOf(a),
      norm(plain(a)),
      Math.max(...a.shape),
    ),
  };
}

export function solveRatios(a: nd.NDArray, sides: number) {
  const [whole, n] = [plain(a), a.shape[0]];
  const b = nd.matmul(a, nd.rng(1).normal([n, sides]).astype(a.dtype));
  const x = plain(nd.linalg.solve(a, b));
  return { residual: ratio(times(whole, x), plain(b), epsilonOf(a), norm(whole) * norm(x), n) };
}

export function choleskyRatios(a: nd.NDArray) {
  const [l, u] = [nd.linalg.cholesky(a), nd.linalg.cholesky(a, { upper: true })];
  return {
    residual: ratio(times(plain(l), plain(u)), plain(a), epsilonOf(a)),
    triangular: holds(isUpper(plain(u)) && nd.arrayEqual(l.T, u)),
  };
}

/** The ratios that are not under 30. */
export const failing = (ratios: Record<string, number>) =>
  Object.entries(ratios).flatMap(([name, value]) => (value < 30 ? [] : [`${name}: ${value}`]));
