// Zalando's Fashion-MNIST: 28 × 28 grey pictures of ten kinds of clothing, in gzipped IDX files.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import * as nd from 'ndshare';

const FOLDER = process.env.FASHION_MNIST ?? '/usr/share/datasets/fashion-mnist';
const PREFIXES = { train: 'train', test: 't10k' };
const UNSIGNED_BYTES = 0x08;

export const FASHION_MNIST_MISSING: string = `Fashion-MNIST is not in ${FOLDER}. Install it with \`apt install dataset-fashion-mnist\`, or set FASHION_MNIST to the folder of its four .gz files.`;

export function hasFashionMnist(): boolean {
  return existsSync(join(FOLDER, 'train-images-idx3-ubyte.gz'));
}

function readIdx(name: string): nd.NDArray<'uint8'> {
  const bytes = gunzipSync(readFileSync(join(FOLDER, name)));
  if (bytes.readUInt16BE(0) !== 0 || bytes[2] !== UNSIGNED_BYTES) {
    throw new Error(`${join(FOLDER, name)} is not an IDX file of bytes; install Fashion-MNIST again`);
  }
  const shape = Array.from({ length: bytes[3] }, (_, axis) => bytes.readUInt32BE(4 + 4 * axis));
  return nd.array(bytes.subarray(4 + 4 * shape.length), { shape });
}

/** A row of 784 pixels for each picture, and its kind from 0 to 9. */
export function loadFashionMnist(part: 'train' | 'test'): {
  images: nd.NDArray<'uint8'>;
  labels: nd.NDArray<'uint8'>;
} {
  const images = readIdx(`${PREFIXES[part]}-images-idx3-ubyte.gz`);
  const labels = readIdx(`${PREFIXES[part]}-labels-idx1-ubyte.gz`);
  return { images: images.reshape([labels.size, -1]), labels };
}
