// The values of a page, without its nulls, as numbers or as strings.
import { isUtf8 } from 'node:buffer';
import type { ColumnDecoder, DataPageHeader, DecodedArray, SchemaElement } from 'hyparquet/src/types.js';
import { DTYPES, type DType, type TypedArray } from '../../core/dtype.js';
import { decodeInPlace } from '../elements.js';
import type { ParquetLibrary } from '../libraries.js';
import { type Column, typeName } from './columns.js';
import type { Page } from './pages.js';
import { readRuns } from './runs.js';

const HALF = { dtype: 'float32', itemBytes: 2, swapped: false } as const;
/** 1 January 1970, as the Julian day that INT96 counts in. */
const JULIAN_EPOCH = 2440588n;
const DAY_SECONDS = 86400n;
/** Above the 76 digits of the widest decimal in use. */
const MAX_SCALE = 400;

/** The dtype that `numbersOf` gives. */
export function dtypeOf(element: SchemaElement): DType {
  const { type, logical_type: logical, converted_type: converted } = element;
  const name = typeName(element);
  if (name === 'DECIMAL' || type === 'DOUBLE') return 'float64';
  if (name === 'FLOAT16' || type === 'FLOAT') return 'float32';
  if (type === 'BOOLEAN') return 'bool';
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : converted?.startsWith('UINT');
  return `${isUnsigned ? 'uint' : 'int'}${type === 'INT32' ? 32 : 64}`;
}

/** The place in the dictionary of each value, if the page is stored so. */
export function indicesOf(
  { encoding, bytes, count }: Page,
  dictionaryLength: number,
): Int32Array | undefined {
  if (!encoding?.endsWith('_DICTIONARY')) return undefined;
  const indices = new Int32Array(count);
  readRuns(bytes.subarray(1), bytes[0], indices);
  for (let i = 0; i < count; i++) {
    if (indices[i] >>> 0 >= dictionaryLength) throw new Error('an index lies outside its dictionary');
  }
  return indices;
}

/** Values of the physical type. The levels are already read, so hyparquet is told of a column that has none. */
function physicalValues(
  library: ParquetLibrary,
  element: SchemaElement,
  { encoding, bytes, count }: Page,
): DecodedArray {
  if (count === 0) return [];
  if (element.type === 'BOOLEAN' && (encoding === 'RLE' || encoding === 'PLAIN')) {
    const flags = new Uint8Array(count);
    if (encoding === 'RLE') readRuns(bytes.subarray(4), 1, flags);
    else if (count > 8 * bytes.length) throw new Error('a page has too few values');
    else for (let i = 0; i < count; i++) flags[i] = (bytes[i >> 3] >> (i & 7)) & 1;
    return flags;
  }
  if (encoding === 'RLE') throw new Error('its encoding does not suit its type');
  const header = { num_values: count, encoding } as DataPageHeader;
  const decoder = { type: element.type, element, schemaPath: [] } as unknown as ColumnDecoder;
  // A copy, since hyparquet reads on to the end of the buffer if a page is short.
  return library.readDataPage(new Uint8Array(bytes), header, decoder).dataPage;
}

function withPoint(digits: bigint, scale: number): string {
  if (!(scale >= 0 && scale <= MAX_SCALE)) throw new Error(`its decimals have the scale ${scale}`);
  const text = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0');
  const point = text.length - scale;
  return `${digits < 0n ? '-' : ''}${text.slice(0, point)}${scale ? '.' : ''}${text.slice(point)}`;
}

const bufferOf = ({ buffer, byteOffset, length }: Uint8Array): Buffer =>
  Buffer.from(buffer, byteOffset, length);

function decimalText(
  value: number | bigint | Uint8Array,
  { scale, logical_type: logical }: SchemaElement,
): string {
  const digits =
    typeof value === 'object'
      ? BigInt.asIntN(8 * value.length, BigInt(`0x0${bufferOf(value).toString('hex')}`))
      : BigInt(value);
  return withPoint(digits, (logical?.type === 'DECIMAL' ? logical.scale : scale) ?? 0);
}

export function numbersOf(library: ParquetLibrary, element: SchemaElement, page: Page): TypedArray {
  const { count, encoding } = page;
  const name = typeName(element);
  if (name === 'DECIMAL') {
    // Through its digits, so that each is rounded once.
    return Float64Array.from(physicalValues(library, element, page) as bigint[], (value) =>
      Number(decimalText(value, element)),
    );
  }
  const dtype = dtypeOf(element);
  const { Data, bytes: wide } = DTYPES[dtype];
  const isHalf = name === 'FLOAT16';
  if (encoding !== 'PLAIN' || dtype === 'bool') {
    const values = physicalValues(library, element, page);
    if (count === 0) return new Data(0);
    if (!isHalf) return new Data((values as TypedArray).buffer, (values as TypedArray).byteOffset, count);
    return numbersOf(library, element, {
      ...page,
      encoding: 'PLAIN',
      bytes: Buffer.concat(values as Uint8Array[]),
    });
  }
  const length = count * (isHalf ? HALF.itemBytes : wide);
  if (page.bytes.length < length) throw new Error('a page has too few values');
  // Copied, since levels leave the values at any alignment.
  const bytes = Buffer.allocUnsafeSlow(count * wide);
  bytes.set(page.bytes.subarray(0, length));
  if (isHalf) decodeInPlace(bytes, HALF);
  return new Data(bytes.buffer, 0, count);
}

/** ISO 8601, with as many places of a second as the value needs. */
function timeText(value: number | bigint, element: SchemaElement): string {
  const { logical_type: logical, type } = element;
  const name = typeName(element);
  const unit = logical && 'unit' in logical ? logical.unit : name;
  const places = name === 'DATE' ? 0 : unit.endsWith('MILLIS') ? 3 : unit.endsWith('MICROS') ? 6 : 9;
  const perSecond = 10n ** BigInt(places);
  let ticks = BigInt(value) * (name === 'DATE' ? DAY_SECONDS : 1n);
  if (type === 'INT96')
    ticks = ((ticks >> 64n) - JULIAN_EPOCH) * DAY_SECONDS * perSecond + BigInt.asUintN(64, ticks);
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const iso = new Date(Number((ticks - fraction) / perSecond) * 1000).toJSON();
  // Beyond what a Date holds, as some databases' "infinity" is.
  if (iso === null) return String(value);
  const [day, time] = iso.slice(0, -'.000Z'.length).split('T');
  if (name === 'DATE') return day;
  const clock =
    time +
    withPoint(fraction, places)
      .slice(1)
      .replace(/\.?0*$/, '');
  if (/^TIME($|_)/.test(name)) return clock;
  const isUtc = logical && 'isAdjustedToUTC' in logical ? logical.isAdjustedToUTC : type !== 'INT96';
  return `${day}T${clock}${isUtc ? 'Z' : ''}`;
}

function bytesText(value: Uint8Array, name: string): string {
  const isBinary =
    name === 'UUID' || name === 'FIXED_LEN_BYTE_ARRAY' || (name === 'BYTE_ARRAY' && !isUtf8(value));
  const text = bufferOf(value).toString(isBinary ? 'hex' : 'utf8');
  return name === 'UUID' ? text.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') : text;
}

export function stringsOf(library: ParquetLibrary, { element, holds }: Column, page: Page): string[] {
  const name = typeName(element);
  if (holds === 'numbers' && name !== 'DECIMAL') {
    const text = (value: number | bigint): string => String(element.type === 'BOOLEAN' ? value === 1 : value);
    return Array.from(numbersOf(library, element, page) as Iterable<number | bigint>, text);
  }
  const values = physicalValues(library, element, page);
  if (holds === 'text') return (values as Uint8Array[]).map((value) => bytesText(value, name));
  const text = name === 'DECIMAL' ? decimalText : timeText;
  return Array.from(values as bigint[], (value) => text(value, element));
}
