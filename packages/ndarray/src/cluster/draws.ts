// Drawing points at random, in proportion to their weights if they have any.

import type { RandomBits } from '../core/random.js';
import { sum } from './contract.js';
import type { AnyPoints } from './point-set.js';

/** The entry at which the running sum of `masses` passes `target`, and how far into it that is. */
export function locate(masses: Float64Array, target: number): [entry: number, rest: number] {
  let last = 0;
  let rest = target;
  for (let entry = 0; entry < masses.length; entry++) {
    if (masses[entry] === 0) continue;
    if (rest < masses[entry]) return [entry, rest];
    rest -= masses[entry];
    last = entry;
  }
  return [last, Infinity];
}

export function drawPoint({ rows, chunkRows, weights }: AnyPoints, random: RandomBits): number {
  if (!weights) return random.below(rows);
  const [chunk, rest] = locate(weights.sums, random.float64() * sum(weights.sums));
  const first = chunk * chunkRows;
  return first + locate(weights.values.subarray(first, first + chunkRows), rest)[0];
}

/** `k` different points. Without weights, each set of them is as likely as any other (Floyd's method). */
export function* distinctPoints(points: AnyPoints, k: number, random: RandomBits): Generator<number> {
  const { rows, chunkRows, weights } = points;
  const taken = new Map<number, number>();
  if (!weights) {
    for (let last = rows - k; last < rows; last++) {
      const drawn = random.below(last + 1);
      const point = taken.has(drawn) ? last : drawn;
      taken.set(point, 1);
      yield point;
    }
    return;
  }
  // A point's weight is set to zero while the others are drawn.
  const { values, sums } = weights;
  const before = Float64Array.from(sums);
  while (taken.size < k) {
    const point = drawPoint(points, random);
    const chunk = Math.floor(point / chunkRows);
    taken.set(point, values[point]);
    values[point] = 0;
    sums[chunk] = sum(values.subarray(chunk * chunkRows, (chunk + 1) * chunkRows));
    yield point;
  }
  for (const [point, weight] of taken) values[point] = weight;
  sums.set(before);
}
