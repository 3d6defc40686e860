// The k best neighbours so far, as a max-heap in `k` entries of two flat arrays from `base` on.
// Neighbours are ranked by distance, then by index, so the order of offers changes nothing.

/** Ranks after every real row. */
const NO_ROW = 2 ** 31 - 1;

export interface Heaps {
  readonly distances: Float64Array;
  readonly indices: Int32Array;
  readonly k: number;
}

/** Empties `count` heaps from `base` on. The top of a heap, `distances[base]`, is its k-th best. */
export function clearHeaps({ distances, indices, k }: Heaps, base: number, count: number): void {
  distances.fill(Infinity, base, base + count * k);
  indices.fill(NO_ROW, base, base + count * k);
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
