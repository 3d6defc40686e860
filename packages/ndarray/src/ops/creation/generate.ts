import { castInto } from '../../core/cast.js';
import type { DType } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import type { Shape } from '../../core/shape.js';
import { FILL_LENGTH } from '../tuning.js';

/** Kept only to save an allocation: it holds nothing between blocks. */
let scratch: Float64Array | undefined;

/**
 * A new array whose elements `fill` computes a block at a time, in row-major order from `start`.
 * It only ever sees float64, so its loop stays fast whichever dtypes have run.
 */
export function generate<D extends DType>(
  fn: string,
  dtype: D,
  shape: Shape,
  fill: (block: Float64Array, start: number) => void,
): NDArray<D> {
  const result = createArray(dtype, shape, fn);
  const { data, size } = result;
  for (let start = 0; start < size; start += FILL_LENGTH) {
    const count = Math.min(FILL_LENGTH, size - start);
    if (dtype === 'float64') {
      fill((data as Float64Array).subarray(start, start + count), start);
      continue;
    }
    scratch ??= new Float64Array(FILL_LENGTH);
    fill(scratch.subarray(0, count), start);
    castInto(
      [count],
      { dtype, data, strides: [1], offset: start },
      { dtype: 'float64', data: scratch, strides: [1], offset: 0 },
    );
  }
  return result;
}
