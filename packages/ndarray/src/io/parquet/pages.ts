// The pages of one column in one row group, read and inflated one at a time.
import type { Encoding, PageHeader } from 'hyparquet/src/types.js';
import type { Input } from '../files.js';
import { crc32 } from '../libraries.js';
import { PARQUET_READ_BYTES } from '../tuning.js';
import { type Inflate, inflaterFor } from './codecs.js';
import type { Column } from './columns.js';
import { damaged, decoding, type ParquetFile, type RowGroup } from './footer.js';
import { readRuns } from './runs.js';

/** Most writers cut pages at 1 MiB, but some put all of a row group's column in one. */
const MAX_PAGE_BYTES = 2 ** 30;
const MAX_PAGE_VALUES = 2 ** 28;
/** A header has some tens of bytes, unless it quotes long strings as its least and greatest values. */
const HEADER_BYTES = [2 ** 10, 2 ** 24];

/** Its bytes last until the next page is read. */
export interface Page {
  readonly isDictionary: boolean;
  /** Its values, nulls and empty lists. */
  readonly entries: number;
  /** For each entry of a list column, 0 if it starts a row. */
  readonly repetition?: Uint8Array;
  /** The level of each entry. Left out if all are values. */
  readonly definition?: Uint8Array;
  /** The number of values in `bytes`. */
  readonly count: number;
  readonly encoding: Encoding;
  readonly bytes: Uint8Array;
}

export const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);

/** Reads ahead, up to `end`, into one buffer. */
function windowOn({ read }: Input, end: number): (position: number, length: number) => Promise<Uint8Array> {
  let buffer = new Uint8Array();
  let [from, to] = [0, 0];
  return async (position, length) => {
    if (position < from || position + length > to) {
      const wanted = Math.min(Math.max(length + HEADER_BYTES[0], PARQUET_READ_BYTES), end - position);
      if (buffer.length < wanted) buffer = new Uint8Array(Math.min(2 * wanted, end - position));
      await read(buffer.subarray(0, wanted), position);
      [from, to] = [position, position + wanted];
    }
    return buffer.subarray(position - from, position - from + length);
  };
}

function countValues(definition: Uint8Array, valueLevel: number): number {
  // Nulls are rare, and a Buffer looks for them many bytes at a time.
  const levels = Buffer.from(definition.buffer);
  if (!Array.from({ length: valueLevel }).some((_, level) => levels.includes(level))) return levels.length;
  let count = 0;
  for (let i = 0; i < definition.length; i++) {
    if (definition[i] === valueLevel) count++;
    else if (definition[i] > valueLevel) throw new Error('a level is out of range');
  }
  return count;
}

function decodePage(header: PageHeader, stored: Uint8Array, column: Column, inflate: Inflate): Page {
  if (header.crc !== undefined && crc32(stored) !== header.crc >>> 0)
    throw new Error("a page's checksum is wrong");
  const inflated = (from: number, isCompressed = true): Uint8Array => {
    const length = header.uncompressed_page_size - from;
    const bytes =
      isCompressed && length > 0
        ? inflate(stored.subarray(from), length)
        : stored.subarray(from, from + length);
    if (bytes.length !== length) throw new Error('a page has another size than it claims');
    return bytes;
  };
  const { dictionary_page_header: dictionary, data_page_header: v1, data_page_header_v2: v2 } = header;
  const { num_values: entries, encoding } = dictionary ?? v1 ?? (v2 as NonNullable<typeof v2>);
  if (dictionary)
    return { isDictionary: true, entries, count: entries, encoding: 'PLAIN', bytes: inflated(0) };

  // Version 1 compresses the levels with the values, and puts each kind's length before it.
  let rest = v2 ? stored : inflated(0);
  const levels = (
    most: number,
    knownLength: number | undefined,
    levelEncoding: Encoding = 'RLE',
  ): Uint8Array | undefined => {
    if (most > 0 && levelEncoding !== 'RLE') throw new Error(`its levels have the encoding ${levelEncoding}`);
    const start = most > 0 && !v2 ? 4 : 0;
    const end = start + (start ? viewOf(rest).getUint32(0, true) : (knownLength ?? 0));
    const out = most > 0 ? new Uint8Array(entries) : undefined;
    if (out) readRuns(rest.subarray(start, end), 32 - Math.clz32(most), out);
    rest = rest.subarray(end);
    return out;
  };
  const repetition = levels(
    Math.sign(column.elementLevel),
    v2?.repetition_levels_byte_length,
    v1?.repetition_level_encoding,
  );
  const definition = levels(
    column.valueLevel,
    v2?.definition_levels_byte_length,
    v1?.definition_level_encoding,
  );
  const count = definition ? countValues(definition, column.valueLevel) : entries;
  const bytes = v2 ? inflated(stored.length - rest.length, v2.is_compressed) : rest;
  return {
    isDictionary: false,
    entries,
    repetition,
    definition: count < entries ? definition : undefined,
    count,
    encoding,
    bytes,
  };
}

function checkHeader(where: string, header: PageHeader, bytesLeft: number, entriesLeft: number): void {
  const { compressed_page_size: stored, uncompressed_page_size: inflated } = header;
  const data = header.data_page_header ?? header.data_page_header_v2;
  const entries = (header.dictionary_page_header ?? data)?.num_values as number;
  const areCounts = [stored, inflated, entries].every((count) => Number.isInteger(count) && count >= 0);
  // No value of a dictionary takes less than a bit.
  if (!areCounts || stored > bytesLeft || entries > (data ? entriesLeft : 8 * inflated)) {
    throw damaged(where, "a page's header is wrong");
  }
  if (Math.max(stored, inflated) > MAX_PAGE_BYTES || entries > MAX_PAGE_VALUES) {
    throw new RangeError(
      `${where}: a page claims ${entries} values in ${inflated} bytes; the limits are ${MAX_PAGE_VALUES} and ` +
        `${MAX_PAGE_BYTES}, so save it with smaller row groups`,
    );
  }
}

export async function* pagesOf(
  file: ParquetFile,
  where: string,
  column: Column,
  group: RowGroup,
): AsyncGenerator<Page> {
  const chunk = group.chunks[column.leaf];
  if (chunk?.type !== column.element.type || chunk?.path_in_schema.join() !== column.path.join()) {
    throw damaged(where, 'a row group lacks this column');
  }
  // Some writers give 0 for a dictionary that does not exist.
  let position = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = position + Number(chunk.total_compressed_size);
  if (!(position > 0 && position <= end && end <= file.input.size))
    throw damaged(where, 'it lies outside the file');
  const inflate = await inflaterFor(file, where, chunk.codec);
  const bytesAt = windowOn(file.input, end);

  const readHeader = async (attempt = 0): Promise<PageHeader> => {
    const reader = {
      view: viewOf(await bytesAt(position, Math.min(HEADER_BYTES[attempt], end - position))),
      offset: 0,
    };
    try {
      const header = file.library.parquetHeader(reader);
      position += reader.offset;
      return header;
    } catch (cause) {
      if (attempt === 0) return readHeader(1);
      throw damaged(where, "a page's header is wrong", cause);
    }
  };
  for (let left = Number(chunk.num_values); left > 0; ) {
    const header = await readHeader();
    checkHeader(where, header, end - position, left);
    const stored = await bytesAt(position, header.compressed_page_size);
    position += stored.length;
    const page = decoding(where, () => decodePage(header, stored, column, inflate));
    if (!page.isDictionary) left -= page.entries;
    yield page;
    await file.giveTurn();
  }
}
