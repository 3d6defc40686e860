// The k best neighbours so far, as a max-heap in `k` entries of two flat arrays from `base` on.
// Neighbours are ranked by distance, then by index, so the order of offers changes nothing. A heap fills
// from its end (Floyd's construction). Until it is full, its top holds a threshold, and minus the room left.
import type { Scratch } from './scratch.js';
import { sortNeighbours } from './sort-neighbours.js';

/** Ranks after every real row. */
const NO_ROW = 2 ** 31 - 1;

export interface Heaps {
  readonly distances: Float64Array;
  readonly indices: Int32Array;
  readonly k: number;
}

/** Empties a heap. Its top, `distances[base]`, is its k-th best, and until there is one `threshold`. */
export function clearHeap({ distances, indices, k }: Heaps, base: number, threshold = Infinity): void {
  for (let at = base; at < base + k; at++) {
    distances[at] = threshold;
    indices[at] = NO_ROW;
  }
  indices[base] = -k;
}

/** `count` empty heaps. */
export function takeHeaps(scratch: Scratch, count: number, k: number): Heaps {
  const heaps = {
    distances: scratch.take(Float64Array, count * k),
    indices: scratch.take(Int32Array, count * k),
    k,
  };
  for (let heap = 0; heap < count; heap++) clearHeap(heaps, heap * k);
  return heaps;
}

function siftDown(
  { distances, indices, k }: Heaps,
  base: number,
  start: number,
  distance: number,
  index: number,
): void {
  const end = base + k;
  let at = start;
  for (let child = 2 * at - base + 1; child < end; child = 2 * at - base + 1) {
    const next = child + 1;
    if (
      next < end &&
      (distances[next] > distances[child] ||
        (distances[next] === distances[child] && indices[next] > indices[child]))
    )
      child = next;
    if (distances[child] < distance || (distances[child] === distance && indices[child] <= index)) break;
    distances[at] = distances[child];
    indices[at] = indices[child];
    at = child;
  }
  distances[at] = distance;
  indices[at] = index;
}

export function offer(heaps: Heaps, base: number, distance: number, index: number): void {
  const worst = heaps.distances[base];
  if (!(distance <= worst)) return;
  const top = heaps.indices[base];
  if (top < 0) {
    heaps.indices[base] = top + 1;
    siftDown(heaps, base, base - top - 1, distance, index);
  } else if (distance < worst || index < top) siftDown(heaps, base, base, distance, index);
}

/** Whether the heap is full, and its k-th best is a row up to `row`. */
export function endsBy({ indices }: Heaps, base: number, row: number): boolean {
  return indices[base] >= 0 && indices[base] <= row;
}

/** Turns a heap into a list, nearest first. */
export function sortHeap({ distances, indices, k }: Heaps, base: number): void {
  if (indices[base] < 0) indices[base] = NO_ROW;
  // Reversed, a heap is partly in order.
  for (let low = base, high = base + k - 1; low < high; low++, high--) {
    const distance = distances[low];
    const index = indices[low];
    distances[low] = distances[high];
    indices[low] = indices[high];
    distances[high] = distance;
    indices[high] = index;
  }
  sortNeighbours(distances, indices, base, base + k);
}
