// Random rows of a store, for training and for measuring recall.

import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { RandomBits } from '../core/random.js';
import { allocate } from '../core/storage.js';
import { type Store, takeRows } from './store.js';

interface DrawArgs {
  readonly removedAt: Int32Array;
  readonly moments: Int32Array;
  readonly size: number;
  readonly seed: number;
  readonly out: Int32Array;
}

/** Knuth's selection sampling, over the rows that the moment sees. */
const drawTask = defineTask('index.draw', ({ removedAt, moments, size, seed, out }: DrawArgs): void => {
  const random = new RandomBits(seed);
  for (let position = 0, left = size, drawn = 0; drawn < out.length; position++) {
    if (removedAt[position] !== 0 && removedAt[position] <= moments[1]) continue;
    if (random.float64() * left-- < out.length - drawn) out[drawn++] = position;
  }
});

/** A copy of `count` of the store's present rows. The draw depends only on their order. */
export function* drawRows(store: Store, count: number, seed: number): Plan<NDArray> {
  const data = store.rows();
  const out = allocate('int32', count);
  const args = { removedAt: store.removedAt, moments: store.moment(), size: store.size, seed, out };
  yield* step(drawTask, args, { chunks: 1, cost: 20 * store.count });
  const rows = createArray(data.dtype, [count, data.shape[1]]);
  yield* takeRows(data, out, rows);
  return rows;
}
