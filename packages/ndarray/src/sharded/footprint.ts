// The bytes that a shard's codes and bounds take beside its rows. They must be known before they are made.

import { forestBytes } from '../cluster/dense/tree-assigner.js';
import { MOST_GROUPS, SPARE_BOUND_BYTES } from '../cluster/tuning.js';
import { DTYPES } from '../core/dtype.js';
import { isNDArray, type NDArray } from '../core/ndarray.js';
import { READ_ROWS, type RowSource } from '../core/row-source.js';
import { PANEL } from '../kernels/constants/distance.js';
import { MOST_TREE_COLUMNS } from '../neighbors/tuning.js';
import { rowRange } from '../rows/matrix.js';
import type { DenseSource } from '../rows/segments.js';
import type { ShardMemory } from './contract.js';

/** For each row: a record's header or its share of a tree's nodes; and k-means' labels, moves and distances. */
const HEADER_BYTES = 32;
const POINT_BYTES = 48;

/** At most, as it may be a tree. */
export function indexBytes({ shape: [rows, cols] }: NDArray): number {
  return rows * ((cols <= MOST_TREE_COLUMNS ? 10 : 2) * cols + HEADER_BYTES);
}

export function clusteringBytes(points: NDArray, k: number): number {
  const [rows, cols] = points.shape;
  const groups = Math.min(Math.ceil(k / PANEL), MOST_GROUPS);
  const bounds = Math.min(
    4 * rows * groups,
    (points.size * DTYPES[points.dtype].bytes) / 3 + SPARE_BOUND_BYTES,
  );
  const codes = rows * (2 * cols + HEADER_BYTES) + bounds;
  return Math.max(forestBytes(points, k) ?? 0, codes) + rows * POINT_BYTES + 20 * k * cols;
}

/** The memory of the typed arrays that `value` holds, but for that of `rows`. */
export function bytesBeside(value: unknown, rows: NDArray): number {
  const buffers = new Set<ArrayBufferLike>();
  const seen = new Set([value]);
  for (const item of seen) {
    if (ArrayBuffer.isView(item)) buffers.add(item.buffer);
    else if (typeof item === 'object' && item !== null)
      for (const inner of Object.values(item)) seen.add(inner);
  }
  buffers.delete(rows.data.buffer);
  return [...buffers].reduce((bytes, { byteLength }) => bytes + byteLength, 0);
}

/** A file, or rows in memory as if they were one. Its plans need working memory for one segment alone. */
export function inSegments(source: DenseSource, { segmentMemory }: ShardMemory): RowSource {
  const read = async (start: number, out: NDArray): Promise<void> => {
    if (isNDArray(source)) out.assign(rowRange(source, start, out.shape[0]));
    else await source[READ_ROWS](start, out);
  };
  return { shape: source.shape, dtype: source.dtype, segmentMemory, [READ_ROWS]: read };
}
