import { jsLinalg } from '../js/linalg.js';
import type { LinalgKernels, Mat } from '../linalg-contract.js';
import { KERNEL_SIZE, LINALG } from '../tuning.js';
import type { Addon } from './addon.js';

type Functions = Record<
  'dotRows' | 'addColumns' | 'addSymmetric' | 'substitute' | 'swapRows' | 'largestMagnitude',
  (...args: unknown[]) => number
>;

const isSmall = ({ rows, cols }: Mat): boolean => rows * cols < KERNEL_SIZE;

export function nativeLinalg(addon: Addon): LinalgKernels {
  const native = addon as Addon & Functions;
  const timesVector =
    (name: 'dotRows' | 'addColumns' | 'addSymmetric') =>
    (y: Mat, a: Mat, x: Mat, factor = 1): void => {
      if (isSmall(a)) jsLinalg[name](y, a, x, factor);
      // biome-ignore format: one operand a line
      else native[name](
        a.rows, a.cols, factor,
        y.data, y.offset, y.rowStride, 0,
        a.data, a.offset, a.rowStride, a.colStride,
        x.data, x.offset, x.rowStride, 0,
      );
    };
  const layout = (a: Mat): unknown[] => [a.data, a.offset, a.rowStride, a.colStride];
  return {
    ...LINALG.native,
    dotRows: timesVector('dotRows'),
    addColumns: timesVector('addColumns'),
    addSymmetric: timesVector('addSymmetric'),
    substitute(l: Mat, b: Mat, unit: boolean): void {
      if (b.rows * b.rows * b.cols < 2 * KERNEL_SIZE) jsLinalg.substitute(l, b, unit);
      else native.substitute(b.rows, b.cols, Number(unit), ...layout(l), ...layout(b));
    },
    swapRows(a: Mat, pivots: Int32Array): void {
      if (isSmall(a)) jsLinalg.swapRows(a, pivots);
      else native.swapRows(a.rows, a.cols, ...layout(a), pivots);
    },
    largest: (a: Mat): number =>
      isSmall(a) ? jsLinalg.largest(a) : native.largestMagnitude(a.rows, a.cols, ...layout(a)),
  };
}
