/// <reference lib="esnext.disposable" preserve="true" />
// An open file whose rows are read on demand, whatever its format: ranges, a cache, and streaming.
import { checkInteger } from '../core/checks.js';
import { DTYPES, type DType } from '../core/dtype.js';
import { isContiguous } from '../core/layout.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { READ_ROWS, type RowSource } from '../core/row-source.js';
import { type Shape, sameShape, showShape, sizeOf } from '../core/shape.js';
import { BlockCache, type CacheStats } from './block-cache.js';
import { checkDTypeOption, type DTypeOption } from './elements.js';
import { inParallel } from './parallel.js';
import { CACHE_BLOCK_BYTES, MIN_BLOCKS, PARALLEL_READS } from './tuning.js';

const DEFAULT_CACHE_BYTES = 64 * 2 ** 20;

/** Options of `openNpy`. `openHdf5` takes them too. */
export interface OpenNpyOptions<D extends DType = DType> extends DTypeOption<D> {
  /** The most bytes that the block cache holds. The default is 64 MiB; 0 turns it off. */
  cacheBytes?: number;
}

/** A file whose rows are read on demand. `pool.knn` and `pool.kmeans` take it in place of an array. */
export interface RowFile<D extends DType = DType> extends RowSource {
  /** The element type. */
  readonly dtype: D;
  /** The cache's counts so far. */
  readonly stats: CacheStats;
  /** A new array with the rows from `start` up to `end`, by default the last. Rejects if either is out of range. */
  rows(start: number, end?: number): Promise<NDArray<D>>;
  /** Closes the file and empties the cache. Arrays from `rows` stay valid. */
  close(): Promise<void>;
  /** `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** What a format supplies. */
export interface StoredRows {
  readonly where: string;
  readonly shape: Shape;
  readonly dtype: DType;
  /** Rows are stored in bands of this many, and part of a band costs as much to read as all of it. */
  readonly bandRows: number;
  /** Fills `out`, which is row-major, not empty and of any dtype, with the rows from `start` on. */
  read(start: number, out: NDArray): Promise<void>;
  close(): Promise<void>;
}

async function readCached(stored: StoredRows, cache: BlockCache, start: number, out: NDArray): Promise<void> {
  const { shape, bandRows } = stored;
  const end = start + out.shape[0];
  const rowBytes = sizeOf(shape.slice(1)) * DTYPES[out.dtype].bytes;
  const blockBytes = Math.min(CACHE_BLOCK_BYTES, cache.limit / MIN_BLOCKS);
  const step = bandRows * Math.max(1, Math.floor(blockBytes / rowBytes / bandRows));
  const firstBlock = Math.floor(start / step);
  const blocks = Math.ceil(end / step) - firstBlock;
  if (Math.max(end - start, step) * rowBytes > cache.limit) {
    // What cannot fit would only push everything else out.
    cache.misses += blocks;
    return stored.read(start, out);
  }
  await inParallel(blocks, PARALLEL_READS, async (i) => {
    const first = (firstBlock + i) * step;
    const count = Math.min(step, shape[0] - first);
    const block = await cache.get(first, count * rowBytes, async () => {
      const rows = createArray(out.dtype, shape.with(0, count), 'rows');
      await stored.read(first, rows);
      return rows;
    });
    const from = Math.max(first, start);
    const to = Math.min(first + count, end);
    out.slice(`${from - start}:${to - start}`).assign(block.slice(`${from - first}:${to - first}`));
  });
}

/** The state is in closures, not private fields, so that the file works behind a Proxy. */
function rowFile(stored: StoredRows, dtype: DType, cache: BlockCache): RowFile {
  const { where } = stored;
  const shape = Object.freeze([...stored.shape]);
  const running = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  const whileOpen = async <T>(read: () => Promise<T>): Promise<T> => {
    if (closing) throw new Error(`${where}: the file is closed; open it again`);
    const result = read();
    running.add(result);
    return result.finally(() => running.delete(result));
  };
  const close = (): Promise<void> => {
    closing ??= Promise.allSettled(running).then(() => {
      cache.clear();
      return stored.close();
    });
    return closing;
  };

  return {
    shape,
    dtype,
    get stats(): CacheStats {
      const { hits, misses, bytes } = cache;
      return { hits, misses, bytes };
    },
    rows: (start, end = shape[0]) =>
      whileOpen(async () => {
        checkInteger('rows', 'start', start, 0, shape[0]);
        checkInteger('rows', 'end', end, start, shape[0]);
        const out = createArray(dtype, shape.with(0, end - start), 'rows');
        if (out.size > 0) await readCached(stored, cache, start, out);
        return out;
      }),
    [READ_ROWS]: (start, out) =>
      whileOpen(async () => {
        if (out.dtype !== dtype || !isContiguous(out) || !sameShape(out.shape.slice(1), shape.slice(1))) {
          throw new TypeError(
            `${where}: out is ${out.dtype} ${showShape(out.shape)}; use row-major rows of ${dtype} ${showShape(shape)}`,
          );
        }
        checkInteger(where, 'start', start, 0, shape[0] - out.shape[0]);
        if (out.size > 0) await stored.read(start, out);
      }),
    close,
    [Symbol.asyncDispose]: close,
  };
}

/** Checks the options, and only then opens the file. */
export async function openRowFile<D extends DType>(
  fn: string,
  options: OpenNpyOptions<D> | undefined,
  open: () => Promise<StoredRows>,
): Promise<RowFile<D>> {
  const cacheBytes = checkInteger(fn, 'cacheBytes', options?.cacheBytes ?? DEFAULT_CACHE_BYTES, 0);
  const dtype = checkDTypeOption(fn, options);
  const stored = await open();
  if (stored.shape.length === 0) {
    await stored.close();
    throw new RangeError(`${stored.where}: a 0-d array has no rows; use ${fn.replace('open', 'load')}`);
  }
  return rowFile(stored, dtype ?? stored.dtype, new BlockCache(cacheBytes)) as RowFile<D>;
}
