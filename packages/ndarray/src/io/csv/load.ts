import type { DType } from '../../core/dtype.js';
import { withInput } from '../files.js';
import type { FilePath } from '../path.js';
import { type CsvTable, checkLoadOptions, type LoadCsvOptions } from './options.js';

/**
 * Reads the numbers of a CSV or TSV file, gzipped or not, into a 2-d array of float64 or of `dtype`. What it
 * leaves out or has to guess is in `skippedColumns` and `notes`. Where two readings are about as likely,
 * it rejects with the line, the column and the option that settles it.
 *
 * @example
 * const { array, text } = await io.loadCsv('cities.csv', { columns: ['x', 'y'], textColumns: ['city'] });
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
