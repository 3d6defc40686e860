import { jsLinalg } from '../js/linalg.js';
import type { LinalgKernels, Mat, Terms } from '../linalg-contract.js';
import { KERNEL_SIZE, LINALG, SECULAR_KERNEL_SIZE } from '../tuning.js';
import type { Addon } from './addon.js';

type Functions = Record<
  | 'dotRows'
  | 'addColumns'
  | 'addSymmetric'
  | 'substitute'
  | 'swapRows'
  | 'largestMagnitude'
  | 'divideVector'
  | 'secularTerms',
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
    divide(x: Mat, divisor: number): void {
      if (isSmall(x)) jsLinalg.divide(x, divisor);
      else native.divideVector(x.rows, divisor, ...layout(x));
    },
    secularTerms(
      to: Mat,
      terms: Terms,
      origin: number,
      offset: number,
      count: number,
      sums: Float64Array,
    ): void {
      const { poles, z, squared } = terms;
      if (poles.length < SECULAR_KERNEL_SIZE) jsLinalg.secularTerms(to, terms, origin, offset, count, sums);
      else
        native.secularTerms(
          poles,
          z,
          Number(squared),
          origin,
          offset,
          count,
          sums,
          to.data,
          to.offset,
          to.rowStride,
          0,
        );
    },
    largest: (a: Mat): number =>
      isSmall(a) ? jsLinalg.largest(a) : native.largestMagnitude(a.rows, a.cols, ...layout(a)),
  };
}
