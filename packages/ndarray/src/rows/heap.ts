// The k best neighbours so far, as a max-heap in `k` entries of two flat arrays from `base` on.
// Neighbours are ranked by distance, then by index, so the order of offers changes nothing.
import type { Scratch } from './scratch.js';

/** Ranks after every real row. */
const NO_ROW = 2 ** 31 - 1;

export interface Heaps {
  readonly distances: Float64Array;
  readonly indices: Int32Array;
  readonly k: number;
}

/** Empties a heap. Its top, `distances[base]`, is its k-th best, and until then `threshold`. */
export function clearHeap({ distances, indices, k }: Heaps, base: number, threshold = Infinity): void {
  for (let at = base; at < base + k; at++) {
    distances[at] = threshold;
    indices[at] = NO_ROW;
  }
}

/** `count` empty heaps. */
export function takeHeaps(scratch: Scratch, count: number, k: number): Heaps {
  const distances = scratch.take(Float64Array, count * k).fill(Infinity);
  return { distances, indices: scratch.take(Int32Array, count * k).fill(NO_ROW), k };
}

function replaceTop(
  { distances, indices }: Heaps,
  base: number,
  size: number,
  distance: number,
  index: number,
): void {
  const end = base + size;
  let at = base;
  for (let child = base + 1; child < end; child = 2 * at - base + 1) {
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
  if (distance < worst || (distance === worst && index < heaps.indices[base]))
    replaceTop(heaps, base, heaps.k, distance, index);
}

/** Turns a heap into a list, nearest first. */
export function sortHeap(heaps: Heaps, base: number): void {
  const { distances, indices } = heaps;
  for (let last = heaps.k - 1; last > 0; last--) {
    const distance = distances[base + last];
    const index = indices[base + last];
    distances[base + last] = distances[base];
    indices[base + last] = indices[base];
    replaceTop(heaps, base, last, distance, index);
  }
}
