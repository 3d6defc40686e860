import { checkOptions } from '../../core/checks.js';
import { DTYPES, type DType } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { sizeOf } from '../../core/shape.js';
import { checkDTypeOption, type DTypeOption } from '../elements.js';
import { checkInflated, type MaxBytesOption } from '../inflation.js';
import type { FilePath } from '../path.js';
import { type OpenNpyOptions, openRowFile, type RowFile } from '../row-file.js';
import { openDataset } from './dataset.js';
import { readRows, storedRows } from './rows.js';

/** Options of `loadHdf5`. */
export interface LoadHdf5Options<D extends DType = DType> extends DTypeOption<D>, MaxBytesOption {
  /** The data set's path in the file, such as 'run/train'. It may be left out if the file has only one. */
  dataset?: string;
}

/** Options of `openHdf5`. */
export interface OpenHdf5Options<D extends DType = DType>
  extends OpenNpyOptions<D>,
    Pick<LoadHdf5Options, 'dataset'> {}

/**
 * Reads a numeric data set of an HDF5 file; float16 becomes float32. It needs the package h5wasm.
 * Rejects if the file is damaged or cut off, and on a missing data set, with a list of those that exist.
 *
 * @example
 * const train = await io.loadHdf5('vectors.h5', { dataset: 'run/train' });
 */
export async function loadHdf5<D extends DType = DType>(
  path: FilePath,
  options: LoadHdf5Options<D> = {},
): Promise<NDArray<NoInfer<D>>> {
  checkOptions('loadHdf5', options, ['dataset', 'dtype', 'maxBytes']);
  const wanted = checkDTypeOption('loadHdf5', options);
  const dataset = await openDataset('loadHdf5', path, options.dataset);
  try {
    const { where, fileSize, shape, dtype } = dataset;
    checkInflated(where, fileSize, sizeOf(shape) * DTYPES[dtype].bytes, options);
    const array = createArray(wanted ?? dtype, shape, where);
    if (array.size > 0) await readRows(dataset, 0, array);
    return array as NDArray<D>;
  } finally {
    await dataset.close();
  }
}

/**
 * Opens a data set of any size without loading it, as `openNpy` opens a .npy file.
 * Rejects as `loadHdf5` does, and on a scalar.
 *
 * @example
 * const file = await io.openHdf5('vectors.h5', { dataset: 'run/train' });
 * const first = await file.rows(0, 100);
 * await file.close();
 */
export async function openHdf5<D extends DType = DType>(
  path: FilePath,
  options: OpenHdf5Options<D> = {},
): Promise<RowFile<NoInfer<D>>> {
  checkOptions('openHdf5', options, ['dataset', 'dtype', 'cacheBytes']);
  return openRowFile('openHdf5', options, async () =>
    storedRows(await openDataset('openHdf5', path, options.dataset)),
  );
}
