import { checkOptions } from '../../core/checks.js';
import type { DType } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { sizeOf } from '../../core/shape.js';
import { vectorOf } from '../../sparse/parts.js';
import { readElements } from '../elements.js';
import { type Input, openInput } from '../files.js';
import { inParallel } from '../parallel.js';
import type { FilePath } from '../path.js';
import { type OpenNpyOptions, openRowFile, type RowFile } from '../row-file.js';
import { PARALLEL_READS } from '../tuning.js';
import { type Header, readHeader } from './header.js';

/** What `openNpy` returns. */
export type NpyFile<D extends DType = DType> = RowFile<D>;

async function readRows(input: Input, header: Header, start: number, out: NDArray): Promise<void> {
  const { shape, fortran, dataStart, itemBytes } = header;
  const rowSize = sizeOf(shape.slice(1));
  if (!fortran)
    return readElements(input, header, out, dataStart + start * rowSize * itemBytes, PARALLEL_READS);
  // In Fortran order each column holds one run of these rows.
  const count = out.shape[0];
  const columns = createArray(out.dtype, out.shape.toReversed());
  await inParallel(rowSize, PARALLEL_READS, (column) => {
    const run = vectorOf(out.dtype, columns.data.subarray(column * count, (column + 1) * count));
    return readElements(input, header, run, dataStart + (column * shape[0] + start) * itemBytes, 1);
  });
  out.assign(columns.T);
}

/**
 * Opens a .npy file of any size without loading it. Rejects as `loadNpy` does, and on a 0-d array.
 *
 * @example
 * const file = await io.openNpy('points.npy', { cacheBytes: 2 ** 26 });
 * const first = await file.rows(0, 100);
 * await file.close();
 */
export async function openNpy<D extends DType = DType>(
  path: FilePath,
  options?: OpenNpyOptions<D>,
): Promise<NpyFile<NoInfer<D>>> {
  checkOptions('openNpy', options, ['cacheBytes', 'dtype']);
  return openRowFile('openNpy', options, async () => {
    const input = await openInput('openNpy', path);
    try {
      const header = await readHeader(input);
      const { shape, dtype } = header;
      return {
        ...input,
        shape,
        dtype,
        bandRows: 1,
        read: (start, out) => readRows(input, header, start, out),
      };
    } catch (error) {
      await input.close();
      throw error;
    }
  });
}
