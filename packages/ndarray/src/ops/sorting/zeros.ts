// -0 equals 0, so a stable sort leaves the zeros of a lane in the order they came in. The kernels put
// -0 first, and this puts the signs back.
import type { Slab } from '../../kernels/slab.js';

/** For each zero of a float slab, lane by lane, 1 if it is -0. */
export function signsOfZeros({ data, offset, lanes, laneStride, length, stride }: Slab): Uint8Array {
  const x = data as Float64Array;
  let signs = new Uint8Array(64);
  for (let lane = 0, count = 0; lane < lanes; lane++) {
    for (let k = 0, i = offset + lane * laneStride; k < length; k++, i += stride) {
      if (x[i] !== 0) continue;
      if (count === signs.length) {
        const larger = new Uint8Array(2 * count);
        larger.set(signs);
        signs = larger;
      }
      signs[count++] = +Object.is(x[i], -0);
    }
  }
  return signs;
}

export function restoreZeros(
  { data, offset, lanes, laneStride, length, stride }: Slab,
  signs: Uint8Array,
): void {
  const y = data as Float64Array;
  for (let lane = 0, count = 0; lane < lanes; lane++) {
    for (let k = 0, i = offset + lane * laneStride; k < length && y[i] <= 0; k++, i += stride) {
      if (y[i] === 0) y[i] = signs[count++] ? -0 : 0;
    }
  }
}
