import type { TypedArray } from '../core/dtype.js';
import type { Heaps } from '../kernels/heap-contract.js';
import { clearHeap } from '../kernels/js/heap.js';

interface ArrayClass<T> {
  new (buffer: ArrayBuffer, start: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Working memory for one chunk. The task passes it to whatever needs some. */
export interface Scratch {
  /** An array that is not cleared, and is valid until the chunk ends. */
  take<T extends TypedArray>(Data: ArrayClass<T>, length: number): T;
}

let kept = new ArrayBuffer(0);

/** Call it once, as a chunk starts: it reuses the memory of this thread's last chunk. */
export function chunkScratch(): Scratch {
  let used = 0;
  return {
    take(Data, length) {
      const start = used;
      used += Math.ceil((length * Data.BYTES_PER_ELEMENT) / 64) * 64;
      // Earlier arrays stay on the old buffer. Pages that are never touched cost nothing.
      if (used > kept.byteLength) kept = new ArrayBuffer(2 * used);
      return new Data(kept, start, length);
    },
  };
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
