// The footer of a Parquet file: its schema, and where each row group keeps each column.
import type { ColumnMetaData, SchemaTree } from 'hyparquet';
import type { Input } from '../files.js';
import type { ParquetLibrary } from '../libraries.js';
import { takingTurns } from '../turns.js';

const MAGIC = 'PAR1';
const ENCRYPTED_MAGIC = 'PARE';
/** The footer's length, and the magic bytes again. */
const TRAILER_BYTES = 8;
/** About a million column chunks. Parsed, a footer takes some ten times its size of the JS heap. */
const MAX_FOOTER_BYTES = 128 * 2 ** 20;

export interface RowGroup {
  readonly firstRow: number;
  readonly rows: number;
  /** One for each leaf of the schema, in its order. */
  readonly chunks: readonly (ColumnMetaData | undefined)[];
}

export interface ParquetFile {
  readonly input: Input;
  readonly library: ParquetLibrary;
  readonly schema: SchemaTree;
  readonly groups: readonly RowGroup[];
  readonly rows: number;
  readonly giveTurn: () => Promise<void>;
}

export function damaged(where: string, why: string, cause?: unknown): Error {
  return new Error(`${where}: the file is damaged (${why}); copy or save it again`, { cause });
}

/** Runs a decoder, any failure of which means that its bytes are wrong. */
export function decoding<T>(where: string, decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    throw damaged(where, (cause as Error).message, cause);
  }
}

async function footerBytes({ where, size, read }: Input): Promise<Uint8Array> {
  const bytesAt = async (position: number, length: number): Promise<Buffer> => {
    const bytes = Buffer.alloc(length);
    await read(bytes, position);
    return bytes;
  };
  const magic = (await bytesAt(0, Math.min(size, MAGIC.length))).toString('latin1');
  if (magic === ENCRYPTED_MAGIC)
    throw new Error(`${where}: the file is encrypted; save it without encryption`);
  if (!MAGIC.startsWith(magic)) {
    throw new Error(
      `${where}: this is not a Parquet file (its magic bytes are missing); for text, use loadCsv`,
    );
  }
  const room = size - MAGIC.length - TRAILER_BYTES;
  const trailer = room >= 0 ? await bytesAt(size - TRAILER_BYTES, TRAILER_BYTES) : undefined;
  if (trailer?.toString('latin1', 4) !== MAGIC) {
    throw new Error(`${where}: the file is ${size ? 'cut off' : 'empty'}; copy or save it again`);
  }
  const length = trailer.readUInt32LE();
  if (length > room) throw damaged(where, 'its footer is longer than the file');
  if (length > MAX_FOOTER_BYTES) {
    throw new RangeError(
      `${where}: the footer has ${length} bytes; the limit is ${MAX_FOOTER_BYTES}, so save larger row groups`,
    );
  }
  return bytesAt(size - TRAILER_BYTES - length, length + TRAILER_BYTES);
}

export async function readFooter(input: Input, library: ParquetLibrary): Promise<ParquetFile> {
  const bytes = await footerBytes(input);
  return decoding(input.where, () => {
    const metadata = library.parquetMetadata(bytes, { geoparquet: false });
    let rows = 0;
    const groups = metadata.row_groups.map(({ num_rows, columns }): RowGroup => {
      const group = { firstRow: rows, rows: Number(num_rows), chunks: columns.map((c) => c.meta_data) };
      if (!(group.rows >= 0)) throw new Error('a row group has no count of rows');
      rows += group.rows;
      return group;
    });
    if (rows !== Number(metadata.num_rows)) throw new Error('its rows are miscounted');
    const schema = library.parquetSchema(metadata);
    if (schema.count !== metadata.schema.length) throw new Error('its columns are miscounted');
    return {
      input,
      library,
      schema,
      groups: groups.filter((group) => group.rows > 0),
      rows,
      giveTurn: takingTurns(),
    };
  });
}
