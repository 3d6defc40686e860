import fc from 'fast-check';
import * as nd from 'ndshare';
import { DTYPE_NAMES } from '../../src/core/dtype.js';

export const SETTINGS = { seed: 1, numRuns: 150 };

/** Transposed, reversed and stepped views in every dtype, of values that count up from 1 modulo 100. */
export function views(maxLength = 5, minRank = 0, maxRank = 4): fc.Arbitrary<nd.NDArray> {
  const axis = fc.record({
    length: fc.integer({ min: 1, max: maxLength }),
    slice: fc.constantFrom(':', ':', '::-1', '::2', '-1::-2'),
    place: fc.nat(3),
  });
  return fc
    .tuple(fc.constantFrom(...DTYPE_NAMES), fc.array(axis, { minLength: minRank, maxLength: maxRank }))
    .map(([dtype, axes]) => {
      const base = nd.zeros(axes.map(({ length }) => length));
      for (let i = 0; i < base.size; i++) base.data[i] = (i + 1) % 100;
      const order = [...axes.keys()].sort((a, b) => axes[a].place - axes[b].place);
      return base
        .astype(dtype)
        .slice(...axes.map(({ slice }) => slice))
        .transpose(order);
    });
}

/** Every index of `shape`, in row-major order. */
export function indicesOf(shape: readonly number[]): number[][] {
  return shape.reduce<number[][]>(
    (all, length) => all.flatMap((index) => Array.from({ length }, (_, i) => [...index, i])),
    [[]],
  );
}

export const elementsOf = (a: nd.NDArray): nd.Scalar[] => indicesOf(a.shape).map((index) => a.get(...index));
