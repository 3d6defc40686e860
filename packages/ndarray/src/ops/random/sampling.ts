// Random orders and samples, as arrays of indices.

import { toNDArray, toOperand } from '../../core/convert.js';
import type { ArrayInput } from '../../core/ndarray.js';
import type { RandomBits } from '../../core/random.js';
import { type Shape, showShape, sizeOf } from '../../core/shape.js';
import { allocate } from '../../core/storage.js';
import { createIndices, type Indices } from '../indexing/indices.js';
import { SPARSE_SHARE } from '../tuning.js';

/** A Map holds at most 2²⁴ entries. */
const MAX_SWAPS = 2 ** 23;

/** The first steps of a Fisher–Yates shuffle of 0 to `n - 1`. Both ways of running it give the same draws. */
export function drawDistinct(fn: string, bits: RandomBits, n: number, shape: Shape): Indices {
  const count = sizeOf(shape);
  const result = createIndices(fn, shape, n);
  const drawn = result.data;
  if (count < n * SPARSE_SHARE && count < MAX_SWAPS) {
    const moved = new Map<number, number>();
    for (let i = 0; i < count; i++) {
      const j = i + bits.below(n - i);
      drawn[i] = moved.get(j) ?? j;
      moved.set(j, moved.get(i) ?? i);
    }
    return result;
  }
  const deck = count === n ? drawn : createIndices(fn, [n], n).data;
  for (let i = 0; i < n; i++) deck[i] = i;
  for (let i = 0; i < count; i++) {
    const j = i + bits.below(n - i);
    const card = deck[j];
    deck[j] = deck[i];
    drawn[i] = card;
  }
  return result;
}

export function drawAny(fn: string, bits: RandomBits, n: number, shape: Shape): Indices {
  const result = createIndices(fn, shape, n);
  const drawn = result.data;
  for (let i = 0; i < drawn.length; i++) drawn[i] = bits.below(n);
  return result;
}

/** A binary heap of sums: weight `i` is at `n + i`, and node `k` adds nodes `2k` and `2k + 1`. */
function sumTree(p: ArrayInput, n: number, needed: number): Float64Array {
  const weights = toOperand('choice', 'p', p);
  if (weights.ndim !== 1 || weights.size !== n) {
    throw new RangeError(
      `choice: p has shape ${showShape(weights.shape)}; give one probability for each of ${n} entries`,
    );
  }
  const tree = allocate('float64', 2 * n, 'choice');
  toNDArray('choice', tree.subarray(n)).assign(weights);
  let possible = 0;
  for (let i = 0; i < n; i++) {
    if (!(tree[n + i] >= 0)) throw new RangeError(`choice: p[${i}] is ${tree[n + i]}; use 0 or more`);
    if (tree[n + i] > 0) possible++;
  }
  for (let node = n - 1; node > 0; node--) tree[node] = tree[2 * node] + tree[2 * node + 1];
  // NumPy's allowance for rounding: the square root of the dtype's epsilon.
  const slack = Math.sqrt(weights.dtype === 'float32' ? 2 ** -23 : Number.EPSILON);
  if (!(Math.abs(tree[1] - 1) <= slack))
    throw new RangeError(`choice: p sums to ${tree[1] ?? 0}; divide it by its sum`);
  if (possible < needed) {
    throw new RangeError(
      `choice: size is ${needed} but only ${possible} of p are above 0; draw fewer, or set replace`,
    );
  }
  return tree;
}

export function drawWeighted(
  bits: RandomBits,
  n: number,
  shape: Shape,
  p: ArrayInput,
  replace: boolean,
): Indices {
  const tree = sumTree(p, n, replace ? 0 : sizeOf(shape));
  const result = createIndices('choice', shape, n);
  const drawn = result.data;
  for (let i = 0; i < drawn.length; i++) {
    let rest = bits.float64() * tree[1];
    let node = 1;
    while (node < n) {
      node *= 2;
      // Rounding must never lead to a weight of 0. Arithmetic is faster here than an unpredictable branch.
      const right = +(rest >= tree[node]) & +(tree[node + 1] > 0);
      rest -= right * tree[node];
      node += right;
    }
    drawn[i] = node - n;
    if (replace) continue;
    tree[node] = 0;
    while (node > 1) {
      node = Math.floor(node / 2);
      tree[node] = tree[2 * node] + tree[2 * node + 1];
    }
  }
  return result;
}
