// What k-means++ keeps for each point.

import { PANEL } from '../kernels/constants/distance.js';
import { distanceKernels } from '../kernels/distance.js';
import { denseRows } from '../rows/matrix.js';
import type { Scratch } from '../rows/scratch.js';
import type { PointRows } from './contract.js';
import { opsOf } from './point-set.js';

/** Each point's nearest centre and the distance to it, which lag behind by the latest centre. */
export interface Closest {
  readonly owners: Int32Array;
  readonly closest: Float64Array;
  /** A bit for each of the last round's candidates that may be closer still. */
  readonly closer: Uint16Array;
  readonly weights?: Float64Array;
  /** The candidate that won, until every point has met it: its values, its number as a centre, and its bit. */
  latest?: { readonly values: Float64Array; readonly centre: number; readonly bit: number };
}

/** The rows from `first` to `end` that have a bit of `mask`. */
export function markedRows(
  closer: Uint16Array,
  mask: number,
  first: number,
  end: number,
  scratch: Scratch,
): Int32Array {
  const rows = scratch.take(Int32Array, end - first + PANEL);
  return rows.subarray(0, distanceKernels().listMarked(closer, mask, first, end, rows));
}

/** The sum of `massesOf`, in the order that a seed's start rests on. */
export function massOf({ closest, weights }: Closest, from: number, to: number): number {
  let even = 0;
  let odd = 0;
  let i = from;
  if (weights) {
    for (; i + 1 < to; i += 2) {
      even += closest[i] * weights[i];
      odd += closest[i + 1] * weights[i + 1];
    }
  } else {
    for (; i + 1 < to; i += 2) {
      even += closest[i];
      odd += closest[i + 1];
    }
  }
  return even + odd + (i < to ? closest[i] * (weights?.[i] ?? 1) : 0);
}

/** Each point's share of a draw: its distance times its weight. */
export function massesOf(
  { closest, weights }: Closest,
  from: number,
  to: number,
  scratch: Scratch,
): Float64Array {
  if (!weights) return closest.subarray(from, to);
  const masses = scratch.take(Float64Array, to - from);
  for (let point = from; point < to; point++) masses[point - from] = closest[point] * weights[point];
  return masses;
}

function handOver(
  { owners, closest }: Closest,
  centre: number,
  start: number,
  rows: Int32Array,
  distances: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const point = start + rows[i];
    if (distances[i] >= closest[point]) continue;
    closest[point] = distances[i];
    owners[point] = centre;
  }
}

/** Hands the latest centre the rows from `first` to `end` that it wins. The block's first row is point `start`. */
export function catchUp(
  state: Closest,
  block: PointRows,
  start: number,
  first: number,
  end: number,
  scratch: Scratch,
): void {
  const { closest, closer, latest } = state;
  if (!latest) return;
  const { values, centre, bit } = latest;
  if (centre === 0) {
    closest.fill(Infinity, start + first, start + end);
    closer.fill(1 << bit, start + first, start + end);
  }
  const rows = markedRows(closer.subarray(start), 1 << bit, first, end, scratch);
  if (rows.length === 0) return;
  const distances = scratch.take(Float64Array, rows.length);
  opsOf(block).distances(
    block,
    rows,
    denseRows(values, values.length),
    scratch.take(Int32Array, rows.length).fill(0),
    distances,
  );
  handOver(state, centre, start, rows, distances);
}
