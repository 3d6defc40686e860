// The heaps of heap-contract.ts, one neighbour at a time.

import { NO_ROW } from '../constants/distance.js';
import type { HeapKernels, Heaps } from '../heap-contract.js';
import { INSERTION_LENGTH } from '../tuning.js';
import { sortNeighbours } from './sort-neighbours.js';

/** Empties a heap. Rows beyond `threshold` will be ignored. */
export function clearHeap({ distances, indices, k }: Heaps, base: number, threshold = Infinity): void {
  distances[base] = threshold;
  indices[base] = -k;
}

/** Where the entries that are set begin. */
export function firstFilled({ indices }: Heaps, base: number): number {
  return base - Math.min(indices[base], 0);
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
  const room = -Math.min(indices[base], 0);
  for (let at = base; at < base + room; at++) {
    distances[at] = Infinity;
    indices[at] = NO_ROW;
  }
  // Reversed, a heap is partly in order.
  for (let low = base, high = base + k - 1; low < high; low++, high--) {
    const distance = distances[low];
    const index = indices[low];
    distances[low] = distances[high];
    indices[low] = indices[high];
    distances[high] = distance;
    indices[high] = index;
  }
  sortNeighbours(distances, indices, base, base + k - room);
}

export const jsHeaps: HeapKernels = {
  offerAll(heaps, first, { slots, targets }, distances, firstRow): void {
    const { k } = heaps;
    for (let start = 0, end = 0; start < slots.length; start = end) {
      while (end < slots.length && slots[end] === slots[start]) end++;
      // Nearest first, each goes straight to its place in an empty heap, which is then in order too.
      if (end - start > INSERTION_LENGTH) sortNeighbours(distances, targets, start, end);
      const base = (first + slots[start]) * k;
      for (let at = start; at < end; at++) offer(heaps, base, distances[at], firstRow + targets[at]);
    }
  },
  sortAll(heaps, first, slots): void {
    for (let i = 0; i < slots.length; i++) sortHeap(heaps, (first + slots[i]) * heaps.k);
  },
};
