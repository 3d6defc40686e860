// Seeded points with clusters in them, and helpers for comparing clusterings.
import * as nd from 'ndshare';
import { DTYPES } from '../../src/core/dtype.js';

/** Row `i` lies in blob `i % count`, and the blobs are far apart. */
export function blobs(rows, cols, count, seed = 1) {
  const points = nd.rng(seed).normal([rows, cols]);
  const centres = nd.rng(seed + 100).normal([count, cols]);
  for (let i = 0; i < points.size; i++) points.data[i] += 20 * centres.data[i % centres.size];
  return points;
}

export function bytes(rows, cols, count) {
  return blobs(rows, cols, count).add(128).astype('uint8');
}

/** An allocator whose arrays hold what another job might have left: NaN, and integers that look like labels. */
export function dirty(dtype, length) {
  return new DTYPES[dtype].Data(length).fill(dtype === 'int32' ? 1 : Number.NaN);
}

export function plain({ centroids, labels, ...rest }) {
  return { centroids: centroids.toArray(), labels: labels.toArray(), ...rest };
}

/** `array` as rows that are read on demand, like a file's. It counts the rows that were read. */
export function streamed(array) {
  return {
    shape: array.shape,
    dtype: array.dtype,
    rowsRead: 0,
    async [Symbol.for('ndshare.readRows')](start, out) {
      this.rowsRead += out.shape[0];
      out.assign(array.slice(`${start}:${start + out.shape[0]}`));
    },
  };
}
