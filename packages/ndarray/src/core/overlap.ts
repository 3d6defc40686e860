import type { TypedArray } from './dtype.js';
import { extentOf, type Layout } from './layout.js';

/** A layout with its memory. */
export interface View extends Layout {
  readonly data: TypedArray;
}

// Posting a shared buffer makes a second object for the same memory. Handles carry an id, so
// that such twins are still known to overlap.
const ids = new WeakMap<ArrayBufferLike, number>();

/** The id of `buffer`'s memory, which becomes `known` if it has none yet. */
export function bufferId(buffer: ArrayBufferLike, known?: number): number {
  const id = ids.get(buffer) ?? known ?? Math.random();
  ids.set(buffer, id);
  return id;
}

function sameBuffer(a: ArrayBufferLike, b: ArrayBufferLike): boolean {
  return a === b || (ids.has(a) && ids.get(a) === ids.get(b));
}

function byteRange(view: View): [start: number, end: number] {
  const [first, last] = extentOf(view);
  const { byteOffset, BYTES_PER_ELEMENT: bytes } = view.data;
  return [byteOffset + first * bytes, byteOffset + (last + 1) * bytes];
}

/** Whether the byte ranges of two views meet. Interleaved views count as overlapping. */
export function mayOverlap(a: View, b: View): boolean {
  if (!sameBuffer(a.data.buffer, b.data.buffer) || a.shape.includes(0) || b.shape.includes(0)) return false;
  const [aStart, aEnd] = byteRange(a);
  const [bStart, bEnd] = byteRange(b);
  return aStart < bEnd && bStart < aEnd;
}

/** Whether two overlapping views of one shape put every index on the same bytes. */
export function sameElements(a: View, b: View): boolean {
  const bytes = a.data.BYTES_PER_ELEMENT;
  return (
    bytes === b.data.BYTES_PER_ELEMENT &&
    a.data.byteOffset + a.offset * bytes === b.data.byteOffset + b.offset * bytes &&
    a.shape.every((length, axis) => length === 1 || a.strides[axis] === b.strides[axis])
  );
}
