// The lengths of a column's lists, which must all be the same.
import type { Column } from './columns.js';
import { damaged, type ParquetFile, type RowGroup } from './footer.js';
import { type Page, pagesOf } from './pages.js';

/** Follows the rows of a column through its pages, which may split a list. */
export class RowCounter {
  /** The row that is being read. */
  private row = -1;
  /** The elements of that row so far, or -1 if it is null or has been checked. */
  private length = -1;
  private firstRow = 0;
  /** The length of every list, once one has ended. */
  width: number | undefined;

  constructor(
    private readonly where: string,
    private readonly column: Column,
  ) {}

  add({ entries, repetition, definition }: Page): void {
    if (!repetition) {
      this.row += entries;
      return;
    }
    const { elementLevel } = this.column;
    for (let start = 0, end = 0; start < entries; start = end) {
      for (end++; end < entries && repetition[end] !== 0; ) end++;
      if (repetition[start] === 0) {
        this.endRow();
        this.row++;
        this.length = definition && definition[start] < elementLevel - 1 ? -1 : 0;
      }
      const lacksElements = definition?.subarray(start, end).some((level) => level < elementLevel);
      const isLone = repetition[start] === 0 && end === start + 1;
      if (lacksElements ? !isLone : this.length < 0) throw damaged(this.where, 'its levels disagree');
      if (!lacksElements) this.length += end - start;
    }
  }

  /** No list runs on into the next row group. */
  endGroup({ firstRow, rows }: RowGroup): void {
    this.endRow();
    if (this.row + 1 !== firstRow + rows) throw damaged(this.where, 'its rows are miscounted');
  }

  private endRow(): void {
    const { row, length, width } = this;
    this.length = -1;
    if (length < 0 || length === width) return;
    if (width !== undefined) {
      throw new RangeError(
        `${this.where}: row ${row} has a list of ${length} but row ${this.firstRow} has one of ${width}; ` +
          'make the lists equally long, or leave this one out of columns',
      );
    }
    this.width = length;
    this.firstRow = row;
  }
}

/** The footer's count of a column's values, nulls and empty lists. */
export function entriesOf({ groups }: ParquetFile, { leaf }: Column): number {
  return groups.reduce((sum, { chunks }) => sum + Number(chunks[leaf]?.num_values ?? 0), 0);
}

/**
 * The columns that a column takes in the array. The first list tells, unless the footer's count
 * of entries disagrees. Then all are measured, so that ragged lists are refused before memory is taken.
 */
export async function widthOf(file: ParquetFile, where: string, column: Column): Promise<number> {
  if (column.elementLevel === 0) return 1;
  const entries = entriesOf(file, column);
  const counter = new RowCounter(where, column);
  for (const group of file.groups) {
    for await (const page of pagesOf(file, where, column, group)) {
      if (!page.isDictionary) counter.add(page);
      if (counter.width && counter.width * file.rows === entries) return counter.width;
    }
    counter.endGroup(group);
  }
  return counter.width ?? 0;
}
