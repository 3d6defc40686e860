// Rows of a data set, read in tiles of whole chunks. h5wasm forgets a chunk between two reads, and its
// memory is small, so each read is one tile and no chunk lies in two.
import { DTYPES } from '../../core/dtype.js';
import { createArray, NDArray } from '../../core/ndarray.js';
import { sizeOf } from '../../core/shape.js';
import { convertInto } from '../elements.js';
import type { StoredRows } from '../row-file.js';
import { MAX_BAND_BYTES, MAX_TILE_CHUNKS, PIECE_BYTES } from '../tuning.js';
import { takingTurns } from '../turns.js';
import type { Dataset } from './dataset.js';

/** As many chunks as make a piece, taken along the last axis first. */
function tileOf({ shape, chunk, dtype }: Dataset): number[] {
  const fitting = PIECE_BYTES / DTYPES[dtype].bytes / sizeOf(chunk);
  let left = chunk.every((length) => length === 1) ? fitting : Math.min(fitting, MAX_TILE_CHUNKS);
  const tile = [...chunk];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const count = Math.max(1, Math.min(Math.floor(left), Math.ceil(shape[axis] / chunk[axis])));
    tile[axis] *= count;
    left /= count;
  }
  return tile;
}

/** The corner and the shape of each tile's part of the box from `from` up to `to`. */
function* tiles(
  tile: readonly number[],
  from: readonly number[],
  to: readonly number[],
): Generator<[number[], number[]]> {
  if (tile.length === 0) yield [[], []];
  else {
    for (let start = from[0], end: number; start < to[0]; start = end) {
      end = Math.min(to[0], start - (start % tile[0]) + tile[0]);
      for (const [corner, shape] of tiles(tile.slice(1), from.slice(1), to.slice(1))) {
        yield [
          [start, ...corner],
          [end - start, ...shape],
        ];
      }
    }
  }
}

/** Fills `out` with the rows from `start` on. */
export async function readRows(dataset: Dataset, start: number, out: NDArray): Promise<void> {
  if (dataset.readRows) return dataset.readRows(start, out);
  const from = out.shape.map((_, axis) => (axis === 0 ? start : 0));
  const to = out.shape.map((length, axis) => from[axis] + length);
  const giveTurn = takingTurns();
  for (const [corner, shape] of tiles(tileOf(dataset), from, to)) {
    const offset = corner.reduce((sum, at, axis) => sum + (at - from[axis]) * out.strides[axis], out.offset);
    dataset.read(corner, new NDArray(out.dtype, out.data, shape, out.strides, offset));
    await giveTurn();
  }
}

/** A range that ends inside a band of chunks keeps that band, as the next range most likely starts there. */
export function storedRows(dataset: Dataset): StoredRows {
  const { where, shape, dtype } = dataset;
  const bandRows = Math.max(1, Math.min(dataset.chunk[0], shape[0]));
  const keepsBand = bandRows * sizeOf(shape.slice(1)) * DTYPES[dtype].bytes <= MAX_BAND_BYTES;
  let band: NDArray | undefined;
  let bandStart = -1;
  let queue: Promise<unknown> = Promise.resolve();

  const readInTurn = async (start: number, out: NDArray): Promise<void> => {
    const end = start + out.shape[0];
    const part = (from: number, to: number): NDArray => out.slice(`${from - start}:${to - start}`);
    const copyFromBand = (from: number, to: number): void =>
      convertInto(where, part(from, to), (band as NDArray).slice(`${from - bandStart}:${to - bandStart}`));
    let next = start;
    if (start - (start % bandRows) === bandStart) {
      next = Math.min(end, bandStart + bandRows);
      copyFromBand(start, next);
    }
    const lastBand = end === shape[0] || !keepsBand ? end : end - (end % bandRows);
    if (next < lastBand) await readRows(dataset, next, part(next, lastBand));
    next = Math.max(next, lastBand);
    if (next === end) return;
    bandStart = -1;
    band ??= createArray(dtype, shape.with(0, bandRows), where);
    await readRows(dataset, lastBand, band.slice(`:${shape[0] - lastBand}`));
    bandStart = lastBand;
    copyFromBand(next, end);
  };

  return {
    where,
    shape,
    dtype,
    bandRows,
    read(start, out) {
      const done = queue.then(() => readInTurn(start, out));
      queue = done.catch(() => {});
      return done;
    },
    close() {
      band = undefined;
      return dataset.close();
    },
  };
}
