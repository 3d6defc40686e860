// The weights of k-means' points: checked, scaled, and summed by chunk for drawing.

import { castInto } from '../core/cast.js';
import { toOperand } from '../core/convert.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { showShape } from '../core/shape.js';
import { allocate } from '../core/storage.js';
import type { Allocator } from '../rows/temporaries.js';
import { sum } from './contract.js';
import type { AnyPoints } from './point-set.js';

/** A weight below this share of the largest counts as zero. So float32 holds the others, and no product underflows. */
const LEAST_SHARE = 1e-30;

export function toWeights(value: ArrayInput, rows: number): NDArray {
  const weights = toOperand('kmeans', 'weights', value);
  if (weights.ndim === 1 && weights.size === rows) return weights;
  throw new RangeError(
    `kmeans: weights has shape ${showShape(weights.shape)} but points has ${rows} rows; pass one number for each row`,
  );
}

interface WeightArgs {
  readonly given: NDArray | undefined;
  /** A row whose factor is zero has no direction, and so no weight. */
  readonly factors: Float64Array | undefined;
  readonly values: Float64Array;
  readonly chunkRows: number;
}

/** Copies a chunk's weights. Returns the least and the largest, and the weight of its zero rows. */
const readTask = defineTask(
  'kmeans.weights',
  ({ given, factors, values, chunkRows }: WeightArgs, chunk): number[] => {
    const first = chunk * chunkRows;
    const own = values.subarray(first, first + chunkRows);
    const to = { dtype: 'float64', data: own, strides: [1], offset: 0 } as const;
    if (given) castInto([own.length], to, { ...given, offset: given.offset + first * given.strides[0] });
    else own.fill(1);
    let least = Infinity;
    let largest = 0;
    let aside = 0;
    for (let i = 0; i < own.length; i++) {
      if (!(own[i] >= 0 && own[i] < Infinity))
        throw new RangeError(
          `kmeans: weights has ${own[i]} at row ${first + i}; use finite numbers from 0 up`,
        );
      if (factors?.[first + i] === 0) {
        aside += own[i];
        own[i] = 0;
      }
      if (own[i] < least) least = own[i];
      if (own[i] > largest) largest = own[i];
    }
    return [least, largest, aside];
  },
);

interface ScaleArgs {
  readonly values: Float64Array;
  readonly sums: Float64Array;
  readonly chunkRows: number;
  readonly unit: number;
  readonly floor: number;
}

/** Returns how many weights of the chunk are positive. */
const scaleTask = defineTask(
  'kmeans.weigh',
  ({ values, sums, chunkRows, unit, floor }: ScaleArgs, chunk): number => {
    let total = 0;
    let positive = 0;
    for (let i = chunk * chunkRows, end = Math.min(i + chunkRows, values.length); i < end; i++) {
      const weight = values[i] < floor ? 0 : values[i] / unit;
      values[i] = weight;
      total += weight;
      positive += +(weight > 0);
    }
    sums[chunk] = total;
    return positive;
  },
);

export interface Weighed {
  /** Without `weights` if all count alike. */
  readonly points: AnyPoints;
  /** The caller's weight that counts as 1. */
  readonly unit: number;
  /** The caller's weights of the rows that have no direction, added up. */
  readonly aside: number;
}

export function* weigh(points: AnyPoints, given: NDArray | undefined, memory: Allocator): Plan<Weighed> {
  const { rows, chunkRows, factors } = points;
  if (!given && !factors) return { points, unit: 1, aside: 0 };
  const values = memory('float64', rows, 'kmeans');
  const options = { chunks: Math.ceil(rows / chunkRows), cost: 3 * rows };
  const parts = yield* step(readTask, { given, factors, values, chunkRows }, options);
  const least = parts.reduce((low, part) => Math.min(low, part[0]), Infinity);
  const largest = parts.reduce((high, part) => Math.max(high, part[1]), 0);
  const aside = sum(parts.map((part) => part[2]));
  if (least === largest && least > 0) return { points, unit: least, aside };
  // Dividing by a power of two is exact.
  let unit = 1;
  while (largest > 0 && unit > largest) unit /= 2;
  while (2 * unit <= largest) unit *= 2;
  const sums = allocate('float64', options.chunks);
  const positive = sum(
    yield* step(scaleTask, { values, sums, chunkRows, unit, floor: LEAST_SHARE * largest }, options),
  );
  return { points: { ...points, weights: { values, sums, positive } }, unit, aside };
}
