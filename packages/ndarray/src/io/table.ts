// What every loader of tables takes and returns.
import type { DType } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';

/** Which columns of a table to read, and as what. */
export interface TableOptions<D extends DType = DType> {
  /** The columns to read, in this order: names, or positions from 0. By default, all that hold numbers. */
  columns?: readonly (string | number)[];
  /** The columns to return as strings in `text`, such as ids: names, or positions from 0. */
  textColumns?: readonly (string | number)[];
  /** The element type. */
  dtype?: D;
}

/** What was read from a table, and what was left out. */
export interface Table<D extends DType = DType> {
  /** One row for each row of data. Missing values are NaN. */
  readonly array: NDArray<D>;
  /** The name of each column of `array`. The elements of a vector column `v` are 'v[0]', 'v[1]' and so on. */
  readonly columns: string[];
  /** For each of `textColumns`, under the column's name, one string for each row of `array`. */
  readonly text: Record<string, string[]>;
  /** The columns that were left out because they hold text. */
  readonly skippedColumns: string[];
  /** A sentence for each thing that was left out, and for each reading that deserves a look. */
  readonly notes: string[];
}
