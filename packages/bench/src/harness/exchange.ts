// JSON in which each array is a reference to a raw file. python/harness.py is the other half.
import { closeSync, openSync, readSync, statSync, writeSync } from 'node:fs';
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
  return JSON.stringify(value, function (this: Record<string, unknown>, key: string, item: unknown) {
    const original = this[key];
    if (!nd.isNDArray(original) && !ArrayBuffer.isView(original)) return item;
    return writeArray(join(folder, `array-${count++}`), nd.asarray(original as nd.NDArray));
  });
}

export function decode<Value>(json: string): Value {
  return JSON.parse(json, (_, item) => (item?.arrayFile ? readArray(item) : item));
}
