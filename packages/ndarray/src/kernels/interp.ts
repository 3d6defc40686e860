import { kernelFamily } from './backend.js';
import { interpolateInJs } from './js/interp.js';
import { type Interpolate, nativeInterp } from './native/interp.js';
import { KERNEL_SIZE } from './tuning.js';

const fastest = kernelFamily({ js: () => interpolateInJs, native: nativeInterp });

/** The loop for so many points. Every back end gives the same bits. */
export function interpKernel(points: number): Interpolate {
  return points < KERNEL_SIZE ? interpolateInJs : fastest();
}
