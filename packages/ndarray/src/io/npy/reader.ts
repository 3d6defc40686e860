import { checkInteger, checkOptions } from '../../core/checks.js';
import { DTYPES, type DType } from '../../core/dtype.js';
import { isContiguous } from '../../core/layout.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { READ_ROWS, type RowSource } from '../../core/row-source.js';
import { sameShape, showShape, sizeOf } from '../../core/shape.js';
import { type Input, openInput } from '../files.js';
import { inParallel } from '../parallel.js';
import type { FilePath } from '../path.js';
import { CACHE_BLOCK_BYTES, MIN_BLOCKS, PARALLEL_READS } from '../tuning.js';
import { BlockCache, type CacheStats } from './block-cache.js';
import { readElements } from './decode.js';
import { type Header, readHeader } from './header.js';

const DEFAULT_CACHE_BYTES = 64 * 2 ** 20;

/** Options of `openNpy`. */
export interface OpenNpyOptions {
  /** The most bytes that the block cache holds. The default is 64 MiB; 0 turns it off. */
  cacheBytes?: number;
}

/** A .npy file whose rows are read on demand. `pool.knn` and `pool.kmeans` take it in place of an array. */
export interface NpyFile extends RowSource {
  /** The cache's counts so far. */
  readonly stats: CacheStats;
  /** A new array with the rows from `start` up to `end`, by default the last. Rejects if either is out of range. */
  rows(start: number, end?: number): Promise<NDArray>;
  /** Closes the file and empties the cache. Arrays from `rows` stay valid. */
  close(): Promise<void>;
  /** `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

async function readRows({ read }: Input, header: Header, start: number, out: NDArray): Promise<void> {
  const { dtype, shape, fortran, dataStart, itemBytes } = header;
  const rowSize = sizeOf(shape.slice(1));
  if (out.size === 0) return;
  if (!fortran) {
    const data = out.data.subarray(out.offset, out.offset + out.size);
    return readElements(read, header, data, dataStart + start * rowSize * itemBytes, PARALLEL_READS);
  }
  // In Fortran order each column holds one run of these rows.
  const count = out.shape[0];
  const columns = createArray(dtype, out.shape.toReversed());
  await inParallel(rowSize, PARALLEL_READS, (column) => {
    const run = columns.data.subarray(column * count, (column + 1) * count);
    return readElements(read, header, run, dataStart + (column * shape[0] + start) * itemBytes, 1);
  });
  out.assign(columns.T);
}

class OpenFile implements NpyFile {
  readonly shape: readonly number[];
  readonly dtype: DType;
  readonly #input: Input;
  readonly #header: Header;
  readonly #cache: BlockCache;
  readonly #running = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined;

  constructor(input: Input, header: Header, cacheBytes: number) {
    this.shape = Object.freeze([...header.shape]);
    this.dtype = header.dtype;
    this.#input = input;
    this.#header = header;
    this.#cache = new BlockCache(cacheBytes);
  }

  get stats(): CacheStats {
    const { hits, misses, bytes } = this.#cache;
    return { hits, misses, bytes };
  }

  rows(start: number, end: number = this.shape[0]): Promise<NDArray> {
    return this.#whileOpen(async () => {
      checkInteger('rows', 'start', start, 0, this.shape[0]);
      checkInteger('rows', 'end', end, start, this.shape[0]);
      const rowBytes = sizeOf(this.shape.slice(1)) * DTYPES[this.dtype].bytes;
      const cache = this.#cache;
      const step = Math.max(1, Math.floor(Math.min(CACHE_BLOCK_BYTES, cache.limit / MIN_BLOCKS) / rowBytes));
      const out = this.#allocate(end - start);
      if (out.size === 0) return out;
      const firstBlock = Math.floor(start / step);
      const blocks = Math.ceil(end / step) - firstBlock;
      if (out.size * DTYPES[this.dtype].bytes > cache.limit) {
        // A range that cannot fit would only push everything else out.
        cache.misses += blocks;
        await readRows(this.#input, this.#header, start, out);
        return out;
      }
      await inParallel(blocks, PARALLEL_READS, async (i) => {
        const first = (firstBlock + i) * step;
        const count = Math.min(step, this.shape[0] - first);
        const block = await cache.get(first, count * rowBytes, () => this.#readBlock(first, count));
        const from = Math.max(first, start);
        const to = Math.min(first + count, end);
        out.slice(`${from - start}:${to - start}`).assign(block.slice(`${from - first}:${to - first}`));
      });
      return out;
    });
  }

  [READ_ROWS](start: number, out: NDArray): Promise<void> {
    return this.#whileOpen(async () => {
      if (
        out.dtype !== this.dtype ||
        !isContiguous(out) ||
        !sameShape(out.shape.slice(1), this.shape.slice(1))
      ) {
        throw new TypeError(
          `${this.#input.where}: out is ${out.dtype} ${showShape(out.shape)}; use row-major rows of ${this.dtype} ${showShape(this.shape)}`,
        );
      }
      checkInteger(this.#input.where, 'start', start, 0, this.shape[0] - out.shape[0]);
      await readRows(this.#input, this.#header, start, out);
    });
  }

  close(): Promise<void> {
    this.#closing ??= Promise.allSettled(this.#running).then(() => {
      this.#cache.clear();
      return this.#input.close();
    });
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #allocate(count: number): NDArray {
    return createArray(this.dtype, this.shape.with(0, count), 'rows');
  }

  async #readBlock(first: number, count: number): Promise<NDArray> {
    const block = this.#allocate(count);
    await readRows(this.#input, this.#header, first, block);
    return block;
  }

  async #whileOpen<T>(read: () => Promise<T>): Promise<T> {
    if (this.#closing) throw new Error(`${this.#input.where}: the file is closed; open it again`);
    const running = read();
    this.#running.add(running);
    return running.finally(() => this.#running.delete(running));
  }
}

/**
 * Opens a .npy file of any size without loading it. Rejects as `loadNpy` does, and on a 0-d array.
 *
 * @example
 * const file = await io.openNpy('points.npy', { cacheBytes: 2 ** 26 });
 * const first = await file.rows(0, 100);
 * await file.close();
 */
export async function openNpy(path: FilePath, options?: OpenNpyOptions): Promise<NpyFile> {
  checkOptions('openNpy', options, ['cacheBytes']);
  const cacheBytes = checkInteger('openNpy', 'cacheBytes', options?.cacheBytes ?? DEFAULT_CACHE_BYTES, 0);
  const input = await openInput('openNpy', path);
  try {
    const header = await readHeader(input);
    if (header.shape.length === 0)
      throw new RangeError(`${input.where}: a 0-d array has no rows; use loadNpy`);
    return new OpenFile(input, header, cacheBytes);
  } catch (error) {
    await input.close();
    throw error;
  }
}
