// The rows read so far, with the line that each came from.
import { ArrayBuilder } from '../../buffers/array-builder.js';
import { toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { NDArray } from '../../core/ndarray.js';
import { checkIndex } from '../../core/shape.js';
import { MAX_ELEMENTS } from '../../core/storage.js';
import { BATCH_VALUES } from '../tuning.js';
import type { Batch } from './plain.js';

/** Room beyond the estimate. Pages that are never written cost no memory. */
const HEADROOM = 1.1;

/** Row numbers to line numbers, stored only where the difference between them changes. */
class LineMap {
  readonly #rows: number[] = [];
  readonly #gaps: number[] = [];

  note(row: number, line: number): void {
    if (this.#gaps.at(-1) === line - row) return;
    this.#rows.push(row);
    this.#gaps.push(line - row);
  }

  /** `lineOf` for an array of `count` rows. */
  finder(count: number): (row: number) => number {
    return (index) => {
      const row = checkIndex('lineOf', index, count, 0);
      let [low, high] = [0, this.#rows.length - 1];
      while (low < high) {
        const middle = Math.ceil((low + high) / 2);
        if (this.#rows[middle] <= row) low = middle;
        else high = middle - 1;
      }
      return row + this.#gaps[low];
    };
  }
}

export class RowStore {
  readonly batch: Batch;
  readonly lines = new LineMap();
  readonly #builder: ArrayBuilder<DType, [number]>;
  /** Integers that the batch cannot hold exactly, by their place in it. */
  readonly #large = new Map<number, bigint>();

  constructor(
    dtype: DType,
    readonly width: number,
  ) {
    this.batch = { values: new Float64Array(Math.ceil(BATCH_VALUES / width) * width), rows: 0 };
    this.#builder = new ArrayBuilder({ dtype, rowShape: [width] });
  }

  get length(): number {
    return this.#builder.length + this.batch.rows;
  }

  /** Sets a value of the row after the last. */
  set(column: number, value: number | bigint): void {
    const at = this.batch.rows * this.width + column;
    this.batch.values[at] = Number(value);
    if (typeof value === 'bigint' && !Number.isSafeInteger(Number(value))) this.#large.set(at, value);
  }

  flushIfFull(): void {
    if (this.batch.rows * this.width === this.batch.values.length) this.#flush();
  }

  /** Makes room for the whole file, judging by the share of it that has been read. */
  expect(progress: number): void {
    const rows = this.length / progress;
    if (progress === 1 || rows <= this.#builder.capacity) return;
    this.#builder.reserve(Math.floor(Math.min(rows * HEADROOM, MAX_ELEMENTS / this.width)));
  }

  finish(): NDArray {
    this.#flush();
    return this.#builder.view();
  }

  #flush(): void {
    const { batch, width } = this;
    const start = this.#builder.length * width;
    const rows = new NDArray('float64', batch.values, [batch.rows, width], [width, 1], 0);
    // Converted here, unchecked: the values were checked as text, and the largest are put right below.
    this.#builder.extend(toNDArray('loadCsv', rows, this.#builder.dtype));
    const { data } = this.#builder.view();
    for (const [at, value] of this.#large) data[start + at] = value;
    this.#large.clear();
    batch.rows = 0;
  }
}
