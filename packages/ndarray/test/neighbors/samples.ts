// Seeded data of the kinds that break fast distance code.
import * as nd from 'ndshare';

export const METRICS = ['euclidean', 'sqeuclidean', 'cosine', 'manhattan', 'dot'];

/** Each maps a normal draw, its row and its column to a value. */
export const KINDS = {
  gaussian: (x) => x,
  ties: (x) => Math.round(x),
  offset: (x) => 1e6 + x / 8,
  uneven: (x, _, c) => x * 10 ** ((c * 5) % 7),
  hugeColumn: (x, _, c) => (c === 0 ? 1e6 * x : x),
  hugeRow: (x, r) => (r % 97 === 3 ? 1e9 * x : x),
  wildRow: (x, r) => (r % 61 === 5 ? 1e30 * x : x),
  farClusters: (x, r, c) => 1e5 * Math.sin((r % 3) * (c + 1)) + x / 64,
  equal: (_, __, c) => c / 7,
  duplicates: (_, r, c) => Math.sin((r % 11) * (c + 1)),
  heavyTails: (x) => Math.tan(5 * x),
  zeroRows: (x, r) => (r % 4 === 1 ? 0 : x),
  tiny: (x) => x * 1e-30,
};

/** Each gives the same values in other memory. */
export const LAYOUTS = {
  plain: (a) => a,
  transposed: (a) => a.T.copy().T,
  reversedRows: (a) => a.slice('::-1').copy().slice('::-1'),
  padded: (a) =>
    nd
      .zeros([a.shape[0] + 1, a.shape[1] + 3], { dtype: a.dtype })
      .slice('1:, 2:-1')
      .assign(a),
  stepped: (a) =>
    nd
      .zeros([2 * a.shape[0], 2 * a.shape[1]], { dtype: a.dtype })
      .slice('::2, ::-2')
      .assign(a),
};

export function sample(kind, rows, cols, seed, dtype = 'float64', layout = 'plain') {
  const a = nd.rng(seed).normal([rows, cols]);
  for (let i = 0; i < a.size; i++) a.data[i] = KINDS[kind](a.data[i], Math.floor(i / cols), i % cols) + 0;
  return LAYOUTS[layout](a.astype(dtype));
}

export function plain(result) {
  return Object.fromEntries(Object.entries(result).map(([name, array]) => [name, array.toArray()]));
}

/** Rows near a subspace of 12 directions, which is the same for every seed, and then made into `kind`. */
export function nearSubspace(kind, rows, cols, seed, dtype = 'float64') {
  const random = nd.rng(seed);
  const a = nd
    .matmul(random.normal([rows, 12]), nd.rng(0).normal([12, cols]))
    .add(random.normal([rows, cols]).multiply(0.2));
  for (let i = 0; i < a.size; i++) a.data[i] = KINDS[kind](a.data[i], Math.floor(i / cols), i % cols) + 0;
  return a.astype(dtype);
}
