// What the cosine metric adds to k-means. Between rows at length 1, the squared distance is twice the cosine
// distance, so the rest runs unchanged on those.

import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { findUnitFactors } from '../rows/directions.js';
import { type DenseRows, matrixOf, scaledBy } from '../rows/matrix.js';
import { CHUNK_VALUES } from '../rows/tuning.js';

/** The caller's centroids at length 1. */
export function* givenDirections(centroids: Float64Array, cols: number): Plan<DenseRows> {
  const matrix = matrixOf(centroids, cols);
  const factors = allocate('float64', matrix.shape[0]);
  yield* findUnitFactors(matrix, { fn: 'kmeans', name: 'init', metric: 'cosine', firstRow: 0 }, factors);
  if (factors.includes(0))
    throw new RangeError(
      `kmeans: row ${factors.indexOf(0)} of init is zero, so it has no direction; give it a value that is not`,
    );
  return scaledBy(matrix, factors);
}

const zeroTask = defineTask(
  'kmeans.zeros',
  ({ labels, factors }: { labels: Int32Array; factors: Float64Array }, chunk): void => {
    for (let i = chunk * CHUNK_VALUES, end = Math.min(i + CHUNK_VALUES, labels.length); i < end; i++)
      if (factors[i] === 0) labels[i] = 0;
  },
);

/** A zero row is as far from one centroid as from any other, so it goes to the first. */
export function labelZeroRows(labels: Int32Array, factors: Float64Array): Plan<unknown> {
  return step(
    zeroTask,
    { labels, factors },
    { chunks: Math.ceil(labels.length / CHUNK_VALUES), cost: labels.length },
  );
}
