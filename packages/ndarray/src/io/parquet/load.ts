import { checkOptions, show } from '../../core/checks.js';
import type { DType } from '../../core/dtype.js';
import { checkDTypeOption } from '../elements.js';
import { withInput } from '../files.js';
import type { MaxBytesOption } from '../inflation.js';
import type { FilePath } from '../path.js';
import type { Table, TableOptions } from '../table.js';

/** Options of `loadParquet`. The default `dtype` is float32 if every column is float32 or float16, else float64. */
export interface LoadParquetOptions<D extends DType = DType> extends TableOptions<D>, MaxBytesOption {}

/**
 * Reads the numbers of a Parquet file into a 2-d array, in which a column of lists gives a column for each
 * element, and nulls are NaN. It needs the package hyparquet. Rejects if the file is damaged or cut off,
 * and on lists of unequal length, naming the row.
 *
 * @example
 * const { array, text } = await io.loadParquet('vectors.parquet', { columns: ['embedding'], textColumns: ['id'] });
 */
export async function loadParquet<D extends DType = 'float32' | 'float64'>(
  path: FilePath,
  options: LoadParquetOptions<D> = {},
): Promise<Table<NoInfer<D>>> {
  const fn = 'loadParquet';
  checkOptions(fn, options, ['columns', 'textColumns', 'dtype', 'maxBytes']);
  checkDTypeOption(fn, options);
  for (const name of ['columns', 'textColumns'] as const) {
    if (options[name] === undefined || Array.isArray(options[name])) continue;
    throw new TypeError(
      `${fn}: ${name} is ${show(options[name])}; use a list of names or positions, such as ['x', 'y']`,
    );
  }
  // Loaded on first use, to keep importing cheap.
  const { readTable } = await import('./read.js');
  return withInput(fn, path, (input) => readTable(input, options)) as Promise<Table<D>>;
}
