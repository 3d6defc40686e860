import type { DType } from '../../core/dtype.js';
import { withInput } from '../files.js';
import type { FilePath } from '../path.js';
import { type CsvTable, checkLoadOptions, type LoadCsvOptions } from './options.js';

/**
 * Reads the numbers of a CSV or TSV file into a 2-d array. It works out the encoding, the delimiter, the
 * decimal mark and the header, and lists what it left out in `skippedColumns` and `notes`. Where a file
 * is ambiguous, it rejects with the line, the column and the option that settles it.
 *
 * @example
 * const { array, columns } = await io.loadCsv('cities.csv', { columns: ['latitude', 'longitude'] });
 */
export async function loadCsv<D extends DType = 'float64'>(
  path: FilePath,
  options: LoadCsvOptions<D> = {},
): Promise<CsvTable<NoInfer<D>>> {
  checkLoadOptions(options);
  // Loaded on first use, to keep importing cheap.
  const { readTable } = await import('./read.js');
  return withInput('loadCsv', path, (input) => readTable(input, options)) as Promise<CsvTable<D>>;
}
