// Memory that threads claim from one allocation. Unlike many small ones it gets huge pages, which
// fault in faster and spare a search a page walk for every run. What is never claimed is never resident.
import { allocate } from '../core/storage.js';
import { distanceKernels } from '../kernels/distance.js';

const LINE_WORDS = 16;
const MOST_WORDS = 2 ** 30;

/** Room for `claims` claims of `words` words in all. The first word counts the cache lines taken. */
export function createArena(words: number, claims: number): Int32Array {
  const arena = allocate('int32', Math.min(words + LINE_WORDS * (claims + 2), MOST_WORDS), 'knn');
  return arena.subarray(distanceKernels().filter?.alignment(arena) ?? 0);
}

/** Zeroed words, from the arena while it lasts. */
export function claim(arena: Int32Array, words: number): Int32Array {
  const start = LINE_WORDS * (1 + Atomics.add(arena, 0, Math.ceil(words / LINE_WORDS)));
  return start + words <= arena.length
    ? arena.subarray(start, start + words)
    : allocate('int32', words, 'knn');
}
