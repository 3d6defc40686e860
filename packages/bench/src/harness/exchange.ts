// JSON in which each array is a reference to a raw file. python/harness.py is the other half.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as nd from 'ndshare';

interface ArrayFile {
  readonly arrayFile: string;
  readonly dtype: nd.DType;
  readonly shape: nd.Shape;
}

/** One read or write moves at most 2 GiB. */
const PIECE_BYTES = 2 ** 30;

function transfer(path: string, flags: 'r' | 'w', { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  const file = openSync(path, flags);
  try {
    for (let done = 0; done < byteLength; ) {
      const piece = new Uint8Array(buffer, byteOffset + done, Math.min(PIECE_BYTES, byteLength - done));
      done += flags === 'r' ? readSync(file, piece) : writeSync(file, piece);
    }
  } finally {
    closeSync(file);
  }
}

function writeArray(arrayFile: string, array: nd.NDArray): ArrayFile {
  const flat = array.reshape([array.size]);
  const { data, offset, size } = flat.strides[0] === 1 ? flat : flat.copy();
  transfer(arrayFile, 'w', data.subarray(offset, offset + size));
  return { arrayFile, dtype: array.dtype, shape: array.shape };
}

function readArray({ arrayFile, dtype, shape }: ArrayFile): nd.NDArray {
  const bytes = new Uint8Array(new SharedArrayBuffer(statSync(arrayFile).size));
  transfer(arrayFile, 'r', bytes);
  return nd.asarray(bytes).view(dtype).reshape(shape);
}

/** `value` as JSON, with its NDArrays and typed arrays written into `folder`. */
export function encode(value: unknown, folder: string): string {
  let count = 0;
  // A replacer would come too late: by then `toJSON` has listed the whole array.
  const withFiles = (item: unknown): unknown => {
    if (nd.isNDArray(item) || ArrayBuffer.isView(item))
      return writeArray(join(folder, `array-${count++}`), nd.asarray(item as nd.NDArray));
    if (Array.isArray(item)) return item.map(withFiles);
    if (typeof item !== 'object' || item === null) return item;
    return Object.fromEntries(Object.entries(item).map(([key, part]) => [key, withFiles(part)]));
  };
  return JSON.stringify(withFiles(value));
}

export function decode<Value>(json: string): Value {
  return JSON.parse(json, (_, item) => (item?.arrayFile ? readArray(item) : item));
}

/** Lends `use` an empty folder. */
export async function inFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'ndshare-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A value whose arrays are in files. Python gets it as the value itself; a child calls `unstash`. */
export type Stashed<Value> = { readonly [Key in keyof Value]: unknown };

/** Writes the arrays of `value` once, for any number of other processes to read during `use`. */
export function withStash<Value, Result>(
  value: Value,
  use: (stashed: Stashed<Value>) => Promise<Result>,
): Promise<Result> {
  return inFolder((folder) => use(JSON.parse(encode(value, folder))));
}

export const unstash = <Value>(stashed: Stashed<Value>): Value => decode(JSON.stringify(stashed));
