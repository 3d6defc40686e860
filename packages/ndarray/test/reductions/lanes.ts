// Random views that are long enough for every loop, and their lanes as plain JS arrays.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { DTYPE_NAMES } from '../../src/core/dtype.js';

export const SHAPES = [
  [700],
  [37, 19],
  [3, 601],
  [601, 3],
  [1100, 17],
  [5, 33, 7],
  [2, 2, 300],
  [18, 2, 17],
  [2100, 2],
];

/** Values in [-range, range), whole unless the dtype is a float; some floats are special. */
export function filled(shape: number[], dtype: nd.DType, seed: number, range = 100, special = 0): nd.NDArray {
  let state = seed >>> 0 || 1;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const specials = [NaN, 0, -0, Infinity, -Infinity];
  const values = Float64Array.from({ length: shape.reduce((a, b) => a * b, 1) }, () => {
    if (dtype.startsWith('float') && next() < special) return specials[Math.floor(next() * 5)];
    return dtype === 'bool' ? +(next() < 0.5) : (2 * next() - 1) * range;
  });
  return nd.array(values, { shape }).astype(dtype);
}

export const views = (dtypes = DTYPE_NAMES, specials = [0, 0.002, 0.5]) =>
  fc
    .record({
      shape: fc.constantFrom(...SHAPES),
      dtype: fc.constantFrom(...dtypes),
      seed: fc.nat(),
      range: fc.constantFrom(2, 100, 1e9),
      special: fc.constantFrom(...specials),
      slice: fc.constantFrom('...', '...', '::-1', '..., ::-1', '..., 1:', '..., ::2', '::2'),
      transposed: fc.boolean(),
    })
    .map(({ shape, dtype, seed, range, special, slice, transposed }) => {
      const a = filled(shape, dtype, seed, range, special).slice(slice);
      return transposed ? a.T : a;
    });

export const flat = (a: nd.NDArray): number[] => Array.from(a.copy().data as Float64Array);

/** The elements of each lane over `axes`, in row-major order. */
export function lanesOf(a: nd.NDArray, axes: number[]): number[][] {
  const kept = a.shape.map((_, axis) => axis).filter((axis) => !axes.includes(axis));
  const values = flat(a.transpose([...kept, ...axes]));
  const length = axes.reduce((n, axis) => n * a.shape[axis], 1);
  return Array.from({ length: values.length / length }, (_, l) => values.slice(l * length, (l + 1) * length));
}
