// assign-contract.ts, one point at a time. A point's lower bounds lie side by side.
import type { Assignment, Bounds, Groups, Moves } from '../assign-contract.js';
import { LARGEST_BOUND, ROUNDING_MARGIN, UNDERFLOW_MARGIN } from '../constants/distance.js';
import type { ListedRows } from '../distance-contract.js';

const below = (square: number, unit: number): number =>
  Math.min(Math.sqrt(square) * unit - UNDERFLOW_MARGIN, LARGEST_BOUND) * (1 - ROUNDING_MARGIN);

const above = (square: number, unit: number): number =>
  (Math.sqrt(square) * unit + UNDERFLOW_MARGIN) * (1 + ROUNDING_MARGIN);

function loosen({ labels, upper, lower, list }: Bounds, { order, drift }: Groups): Int32Array {
  const groups = drift.length - order.length;
  let count = 0;
  for (let p = 0; p < labels.length; p++) {
    upper[p] = labels[p] < 0 ? Infinity : (upper[p] + drift[labels[p]]) * (1 + ROUNDING_MARGIN);
    let reached = 0;
    for (let group = 0, at = p * groups; group < groups; group++, at++) {
      lower[at] = upper[p] < Infinity ? (lower[at] - drift[order.length + group]) * (1 - ROUNDING_MARGIN) : 0;
      reached |= +(lower[at] <= upper[p]);
    }
    list[count] = p;
    count += reached;
  }
  return list.subarray(0, count);
}

function squaredDistance(point: Float64Array, centroids: Float64Array, at: number): number {
  let sum = 0;
  for (let c = 0; c < point.length; c++)
    sum += (point[c] - centroids[at + c]) * (point[c] - centroids[at + c]);
  return sum;
}

export function assignExactly(
  { labels, upper, lower, met }: Bounds,
  { centroids, order, groupOf, groupSize, drift, unit }: Groups,
  points: Int32Array,
  { from: { data, offset, stride, cols }, list }: ListedRows,
): void {
  const groups = drift.length - order.length;
  const point = new Float64Array(cols);
  for (let i = 0; i < points.length; i++) {
    const p = points[i];
    for (let c = 0; c < cols; c++) point[c] = data[offset + list[i] * stride + c];
    let least = Infinity;
    // Its own group comes first, since it gives the upper bound that rules out most of the others.
    for (let turn = 0, own = groupOf[Math.max(labels[p], 0)]; turn < groups; turn++) {
      const group = (own + turn) % groups;
      if (turn > 0 && lower[p * groups + group] > upper[p]) continue;
      let first = Infinity;
      let second = Infinity;
      let rival = 0;
      const end = Math.min((group + 1) * groupSize, order.length);
      for (let place = group * groupSize; place < end; place++) {
        const square = squaredDistance(point, centroids, order[place] * cols);
        if (square < second) second = Math.max(first, square);
        if (square >= first) continue;
        first = square;
        rival = order[place];
      }
      met[0] += end - group * groupSize;
      const wins = first < least || (first === least && rival < labels[p]);
      lower[p * groups + group] = below(wins ? second : first, unit);
      if (!wins) continue;
      if (turn > 0) lower[p * groups + groupOf[labels[p]]] = below(least, unit);
      least = first;
      labels[p] = rival;
      upper[p] = above(first, unit);
    }
  }
}

export function listMarked(
  marks: Uint16Array,
  mask: number,
  first: number,
  end: number,
  out: Int32Array,
): number {
  let count = 0;
  for (let row = first; row < end; row++) {
    out[count] = row;
    count += +((marks[row] & mask) !== 0);
  }
  return count;
}

export function listMoves(
  labels: Int32Array,
  before: Int32Array,
  firstRow: number,
  { rows, clusters }: Moves,
): number {
  let size = 0;
  for (let p = 0; p < labels.length; p++) {
    if (labels[p] === before[p]) continue;
    rows[size] = firstRow + p;
    clusters[size] = ~before[p];
    size += +(before[p] >= 0);
    rows[size] = firstRow + p;
    clusters[size++] = labels[p];
  }
  return size;
}

export function pickMoves(
  { rows, clusters }: Moves,
  start: number,
  end: number,
  first: number,
  tally: Int32Array,
  out: Moves,
  held: number,
): number {
  const { rows: keptRows, clusters: keptClusters } = out;
  const span = tally.length >> 1;
  let size = held;
  // It writes first and counts afterwards, since a branch would be mispredicted.
  for (let at = start; at < end; at++) {
    const signed = clusters[at];
    keptRows[size] = rows[at];
    keptClusters[size] = signed;
    size += +(((signed ^ (signed >> 31)) - first) >>> 0 < span);
  }
  for (let i = held; i < size; i++) {
    const sign = keptClusters[i] >> 31;
    tally[(keptClusters[i] ^ sign) - first + (span & ~sign)]++;
  }
  return size;
}

export function jsAssignment(bounds: Bounds, groups: Groups): Assignment {
  bounds.before.set(bounds.labels);
  return {
    doubtful: loosen(bounds, groups),
    exactly: (points, rows) => assignExactly(bounds, groups, points, rows),
  };
}
