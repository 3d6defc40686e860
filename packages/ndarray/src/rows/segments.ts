// Rows in memory and rows in a file, behind one way of visiting them.
import { DTYPES } from '../core/dtype.js';
import { createArray, NDArray } from '../core/ndarray.js';
import { type Plan, wait } from '../core/plan.js';
import { isRowSource, READ_ROWS, type RowSource } from '../core/row-source.js';
import { allocate } from '../core/storage.js';
import { rowRange } from './matrix.js';
import { SEGMENT_BYTES } from './tuning.js';

/** A dense matrix, in memory or in a file. */
export type DenseSource = NDArray | RowSource;

/** Files are read asynchronously, which only the pool can wait for. */
export function refuseFile(fn: string, name: string, value: unknown): void {
  if (isRowSource(value))
    throw new TypeError(`${fn}: ${name} is a file; use pool.${fn}, or load the file first`);
}

/** `count` rows from `start` on, in memory. */
export function* readRows(rows: DenseSource, start: number, count: number): Plan<NDArray> {
  if (!isRowSource(rows)) return rowRange(rows, start, count);
  const block = createArray(rows.dtype, [count, rows.shape[1]]);
  yield* wait(rows[READ_ROWS](start, block));
  return block;
}

function segmentFor(
  { dtype, shape: [, cols], segmentMemory }: RowSource,
  rows: number,
  turn: number,
): NDArray {
  if (!segmentMemory) return createArray(dtype, [rows, cols]);
  const { Data, bytes } = DTYPES[dtype];
  const size = Math.max(SEGMENT_BYTES, rows * cols * bytes);
  if (!(segmentMemory[turn]?.byteLength >= size))
    segmentMemory[turn] = allocate('uint8', size + cols * bytes).buffer;
  return new NDArray(dtype, new Data(segmentMemory[turn], 0, rows * cols), [rows, cols], [cols, 1], 0);
}

export class Segments {
  /** The rows of every segment but the last. A matrix in memory is a single segment. */
  readonly length: number;
  private readonly buffers: NDArray[] = [];

  /** A file's segments hold a whole number of `multiple` rows. */
  constructor(
    private readonly rows: DenseSource,
    multiple = 1,
  ) {
    const [count, cols] = rows.shape;
    const fitting = Math.ceil(SEGMENT_BYTES / (cols * DTYPES[rows.dtype].bytes) / multiple) * multiple;
    this.length = isRowSource(rows) ? Math.min(count, fitting) : count;
  }

  /** Visits each segment in order, and lists the results. A file's segment is only valid during its visit. */
  *eachBlock<Result>(visit: (segment: NDArray, start: number) => Plan<Result>): Plan<Result[]> {
    const { rows, length, buffers } = this;
    if (!isRowSource(rows)) return [yield* visit(rows, 0)];
    const results: Result[] = [];
    const [count] = rows.shape;
    const read = async (start: number): Promise<NDArray> => {
      const turn = (start / length) % 2;
      buffers[turn] ??= segmentFor(rows, length, turn);
      const segment = rowRange(buffers[turn], 0, Math.min(length, count - start));
      await rows[READ_ROWS](start, segment);
      return segment;
    };
    let ahead: Promise<NDArray> | undefined;
    for (let start = 0; start < count; start += length) {
      const segment = yield* wait(ahead ?? read(start));
      ahead = start + length < count ? read(start + length) : undefined;
      // A failed read is raised when it is waited for, and is of no interest if the job ends first.
      ahead?.catch(() => {});
      results.push(yield* visit(segment, start));
    }
    return results;
  }
}
