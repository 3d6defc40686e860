import * as nd from 'ndshare';
import { KINDS, sample } from '../neighbors/samples.js';

/** Each says whether an element is kept, from a uniform draw, its row and its column. */
export const PATTERNS = {
  thin: (u) => u < 0.03,
  half: (u) => u < 0.5,
  zipf: (u, _, c) => u < 2 / (c + 1),
  sameColumns: (_, __, c) => c % 5 === 0,
  disjoint: (_, r, c, seed) => c === (r + seed) % 400,
  someEmpty: (u, r) => r % 3 !== 0 && u < 0.2,
};

export const SPARSE_KINDS = Object.keys(KINDS);

/** A dense array that is mostly zeros. */
export function thinned({ kind, pattern, cols }, rows, seed, dtype = 'float64') {
  const a = sample(kind, rows, cols, seed, dtype);
  const draws = nd.rng(seed + 7).random(a.size).data;
  const zero = nd.zeros(1, { dtype }).data[0];
  for (let i = 0; i < a.size; i++) {
    if (!PATTERNS[pattern](draws[i], Math.floor(i / cols), i % cols, seed)) a.data[i] = zero;
  }
  return a;
}

/** The same entries, with their columns spread in order over a wider matrix. */
export function widened(m, cols) {
  const gap = Math.floor(cols / m.shape[1]);
  return nd.csr({ ...m, indices: m.indices.map((column) => column * gap), shape: [m.shape[0], cols] });
}
