// A column of any single values, as one string for each row.
import type { Column } from './columns.js';
import { damaged, decoding, type ParquetFile, type RowGroup } from './footer.js';
import { pagesOf } from './pages.js';
import { indicesOf, stringsOf } from './values.js';

/** What V8 takes for a short string, besides its characters, and for a place in an array as it grows. */
const STRING_BYTES = 24;
const SLOT_BYTES = 12;

export class StringReader {
  readonly strings: string[] = [];
  hasNulls = false;

  /** `spend` hears of memory before it is taken, and may refuse it. */
  constructor(
    private readonly file: ParquetFile,
    private readonly where: string,
    readonly column: Column,
    private readonly spend: (bytes: number) => void,
  ) {}

  async read(group: RowGroup): Promise<void> {
    const { file, where, column, strings } = this;
    let dictionary: string[] = [];
    for await (const page of pagesOf(file, where, column, group)) {
      const indices = decoding(where, () => indicesOf(page, dictionary.length));
      this.spend(page.entries * SLOT_BYTES + (indices ? 0 : page.bytes.length + page.count * STRING_BYTES));
      const values = indices ? dictionary : decoding(where, () => stringsOf(file.library, column, page));
      if (page.isDictionary) {
        dictionary = values;
        continue;
      }
      if (strings.length + page.entries > file.rows) break;
      for (let i = 0, next = 0; i < page.entries; i++) {
        const isNull = page.definition && page.definition[i] < column.valueLevel;
        strings.push(isNull ? '' : values[indices ? indices[next++] : next++]);
      }
      this.hasNulls ||= page.count < page.entries;
    }
    if (strings.length !== group.firstRow + group.rows) throw damaged(where, 'its rows are miscounted');
  }
}
