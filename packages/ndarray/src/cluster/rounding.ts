// Weighting or scaling rounds each row, so the mean of equal rows may miss them. What is that close counts as equal.

import type { AnyPoints } from './point-set.js';

export interface Rounding {
  readonly cols: number;
  readonly weighted: boolean;
  readonly byDirection: boolean;
}

export function roundingOf({ cols, weights, factors }: AnyPoints): Rounding {
  return { cols, weighted: !!weights, byDirection: !!factors };
}

/** The squared distance from a centroid that rounding alone may account for. */
export function reachOf(
  { cols, weighted, byDirection }: Rounding,
  centroids: Float64Array,
  cluster: number,
): number {
  // A row's length comes from a sum over its columns, each of which may round.
  if (byDirection) return (2 ** -48 + cols * 2 ** -53) ** 2;
  if (!weighted) return 0;
  let reach = 0;
  for (let i = cluster * cols; i < (cluster + 1) * cols; i++) reach += 2 ** -96 * centroids[i] * centroids[i];
  return reach;
}
