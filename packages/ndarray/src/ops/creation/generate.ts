import { castInto } from '../../core/cast.js';
import type { DType } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import type { Shape } from '../../core/shape.js';

/** Elements computed at a time: 16 KB, which stays in the first-level cache. */
const BLOCK = 2048;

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
  for (let start = 0; start < size; start += BLOCK) {
    const count = Math.min(BLOCK, size - start);
    if (dtype === 'float64') {
      fill((data as Float64Array).subarray(start, start + count), start);
      continue;
    }
    scratch ??= new Float64Array(BLOCK);
    fill(scratch.subarray(0, count), start);
    castInto(
      [count],
      { dtype, data, strides: [1], offset: start },
      { dtype: 'float64', data: scratch, strides: [1], offset: 0 },
    );
  }
  return result;
}

/** Hands `visit` the elements of `a` as float64, a block at a time, in row-major order from `start`. */
export function scan(a: NDArray, visit: (block: Float64Array, start: number) => void): void {
  const { dtype, data, size, strides, offset } = a.reshape(a.size);
  scratch ??= new Float64Array(BLOCK);
  for (let start = 0; start < size; start += BLOCK) {
    const count = Math.min(BLOCK, size - start);
    castInto(
      [count],
      { dtype: 'float64', data: scratch, strides: [1], offset: 0 },
      { dtype, data, strides, offset: offset + start * strides[0] },
    );
    visit(count === BLOCK ? scratch : scratch.subarray(0, count), start);
  }
}
