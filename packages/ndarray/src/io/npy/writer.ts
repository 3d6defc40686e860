import { checkRowOptions, type RowOptions, toRows } from '../../buffers/rows.js';
import { DTYPES, type DType } from '../../core/dtype.js';
import type { ArrayInput } from '../../core/ndarray.js';
import { sizeOf } from '../../core/shape.js';
import { explain, replaceFile } from '../files.js';
import { checkPath, type FilePath } from '../path.js';
import { writePieces } from '../save/pieces.js';
import { syncFile } from '../save/sync.js';
import { descrOf } from './descr.js';
import { elementBytes } from './encode.js';
import { formatHeader } from './header.js';

/** A .npy file that grows. It is a valid file after every `append`. */
export interface NpyWriter {
  /** The element type. */
  readonly dtype: DType;
  /** The shape of what has been written. */
  readonly shape: readonly number[];
  /**
   * Adds a batch of rows, or one row. Leave them unchanged until this resolves; from then on they
   * outlive a kill of the process. Rejects on a wrong shape, a value that does not fit or a
   * full disk, and keeps the earlier rows.
   */
  append(rows: ArrayInput): Promise<void>;
  /** Waits until the rows so far are on the disk itself. */
  flush(): Promise<void>;
  /** Finishes the appends in progress, flushes and closes the file. */
  close(): Promise<void>;
  /** `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/**
 * Starts a .npy file with no rows, in place of any file at `path`. Rejects if it cannot be written.
 *
 * @example
 * const writer = await io.createNpy('points.npy', { dtype: 'float32', rowShape: [2] });
 * await writer.append([[1, 2], [3, 4]]);
 * await writer.close();
 */
export async function createNpy(path: FilePath, options?: RowOptions): Promise<NpyWriter> {
  const { dtype, rowShape } = checkRowOptions('createNpy', options);
  const name = checkPath('createNpy', path);
  const header = (rows: number): Uint8Array => formatHeader(descrOf(dtype), [rows, ...rowShape]);
  const dataStart = header(0).length;
  const handle = await replaceFile('createNpy', path, [header(0)]);
  let length = 0;
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  const end = (): number => dataStart + length * sizeOf(rowShape) * DTYPES[dtype].bytes;
  const inTurn = (fn: string, task: () => Promise<void>): Promise<void> => {
    if (closing) return Promise.reject(new Error(`${fn}: ${name}: the file is closed; ${fn} before close()`));
    const done = queue.then(task).catch((error) => Promise.reject(explain(`${fn}: ${name}`, error)));
    queue = done.catch(() => {});
    return done;
  };
  const close = (): Promise<void> => {
    closing ??= inTurn('close', async () => {
      try {
        // Drops what a failed append left behind.
        await handle.truncate(end());
        await syncFile(handle);
      } finally {
        await handle.close();
      }
    });
    return closing;
  };

  return {
    dtype,
    get shape(): number[] {
      return [length, ...rowShape];
    },
    async append(values: ArrayInput, extra?: unknown): Promise<void> {
      if (extra !== undefined)
        throw new TypeError('append: got a second argument; pass the rows as one array');
      const rows = toRows('append', values, dtype, rowShape);
      await inTurn('append', async () => {
        // The header follows the data, so it never counts a row that is not there.
        await writePieces(handle, elementBytes(rows), end());
        await writePieces(handle, [header(length + rows.shape[0])], 0);
        length += rows.shape[0];
      });
    },
    flush: () => inTurn('flush', () => syncFile(handle)),
    close,
    [Symbol.asyncDispose]: close,
  };
}
