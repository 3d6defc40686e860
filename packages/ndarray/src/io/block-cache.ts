import type { NDArray } from '../core/ndarray.js';

/** How the block cache of an open file has done. */
export interface CacheStats {
  /** Blocks that `rows` found in the cache. */
  readonly hits: number;
  /** Blocks that `rows` read from the file. */
  readonly misses: number;
  /** Bytes held now: never more than `cacheBytes`. */
  readonly bytes: number;
}

interface Entry {
  readonly bytes: number;
  readonly rows: Promise<NDArray>;
}

/** Keeps the most recently used blocks. Holding promises lets overlapping calls share one read. */
export class BlockCache {
  hits = 0;
  misses = 0;
  bytes = 0;
  // A Map iterates in insertion order, so its first key is the least recently used.
  readonly #blocks = new Map<number, Entry>();

  constructor(readonly limit: number) {}

  get(key: number, bytes: number, load: () => Promise<NDArray>): Promise<NDArray> {
    const found = this.#blocks.get(key);
    if (found) this.hits++;
    else this.misses++;
    const block = found ?? { bytes, rows: load() };
    if (!found) block.rows.catch(() => this.#drop(key));
    this.#drop(key);
    this.#blocks.set(key, block);
    this.bytes += block.bytes;
    while (this.bytes > this.limit) this.#drop(this.#blocks.keys().next().value as number);
    return block.rows;
  }

  clear(): void {
    this.#blocks.clear();
    this.bytes = 0;
  }

  #drop(key: number): void {
    this.bytes -= this.#blocks.get(key)?.bytes ?? 0;
    this.#blocks.delete(key);
  }
}
