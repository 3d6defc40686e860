// A component and its negative are equally good. As in scikit-learn, the entry of largest magnitude is made positive.
import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import type { Float } from './slab.js';
import { CHUNK_VALUES } from './tuning.js';

/** Magnitudes this close tie, and the first wins. Two standardised columns always tie, and rounding must not decide. */
const TIE = { float32: 2 ** -16, float64: 2 ** -36 };

const orientTask = defineTask(
  'pca.orient',
  ({ components, height }: { components: NDArray<Float>; height: number }, chunk): void => {
    const { data, dtype, shape } = components;
    const [rows, cols] = shape;
    for (let row = chunk * height; row < Math.min(rows, (chunk + 1) * height); row++) {
      const entries = data.subarray(row * cols, (row + 1) * cols);
      let largest = 0;
      for (let i = 0; i < cols; i++) if (Math.abs(entries[i]) > largest) largest = Math.abs(entries[i]);
      let first = 0;
      while (Math.abs(entries[first]) < largest * (1 - TIE[dtype])) first++;
      const sign = Math.sign(entries[first]);
      // Adding 0 turns −0 into 0.
      for (let i = 0; i < cols; i++) entries[i] = sign * entries[i] + 0;
    }
  },
);

/** Sets the signs of contiguous rows in place. */
export function orient(components: NDArray<Float>): Plan<unknown> {
  const [rows, cols] = components.shape;
  const height = Math.ceil(CHUNK_VALUES / cols);
  return step(
    orientTask,
    { components, height },
    { chunks: Math.ceil(rows / height), cost: 2 * components.size },
  );
}
