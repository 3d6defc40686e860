// Copies what the distance kernels read into wasm memory.

import { PANEL } from '../constants/distance.js';
import { firstIndices, type RowView } from '../distance-contract.js';
import { WasmScratch } from './scratch.js';

type Kernel = (...numbers: number[]) => number;
type Exports = Record<
  | 'dotOfFour'
  | 'useFusedDots'
  | 'widenRows'
  | 'widenBytes'
  | 'openLists'
  | 'openScan'
  | 'takeCandidates'
  | 'loosenBounds'
  | 'assignByCodes'
  | 'assignExactly'
  | 'prepareTargets'
  | 'distanceBlock'
  | 'distancePairs'
  | 'accumulateRows'
  | 'distanceScan'
  | 'quantiseRows'
  | 'quantisedGains'
  | 'quantisedScan',
  Kernel
>;

type WordRows = Omit<RowView, 'data'> & { readonly data: RowView['data'] | Int32Array };

/** One more call to copy a row costs about as much as copying this many more bytes. */
const CALL_BYTES = 1024;

/** Scratch memory that keeps the opened rows below whatever each call needs. */
export class Staging extends WasmScratch<Exports> {
  private openedEnd: number | undefined;

  /** Frees all but the opened rows. */
  begin(): void {
    this.reset(this.openedEnd);
  }

  keep(): void {
    this.openedEnd = this.reserve(0);
  }

  /** Copies panels in, with room behind them for the one word too many that a step of 8-bit codes may read. */
  putPanels(panels: Int32Array): number {
    return this.put(panels, this.reserve(panels.byteLength + 4 * PANEL));
  }

  /** Copies rows in, all of them if there is no list, and returns a table of their addresses. Bytes become float32. */
  putRows(from: WordRows, list: Int32Array = firstIndices(from.rows)): number {
    const { data, offset, stride, cols } = from;
    const [count, bytes] = [list.length, data.BYTES_PER_ELEMENT];
    const whole = spanOf(from, list);
    const table = this.reserve(4 * count);
    const length = whole ? whole.end - whole.start : count * cols;
    const copy = this.reserve(length * bytes + 8);
    const [base, size] = bytes === 1 ? [this.reserve(4 * length + 16), 4] : [copy, bytes];
    const addresses = new Uint32Array(this.buffer, table, count);
    if (whole) {
      this.put(data.subarray(whole.start, whole.end), copy);
      for (let i = 0, origin = base + (offset - whole.start) * size; i < count; i++)
        addresses[i] = origin + list[i] * stride * size;
    }
    for (let i = 0; !whole && i < count; i++) {
      const start = offset + list[i] * stride;
      this.put(data.subarray(start, start + cols), copy + i * cols * bytes);
      addresses[i] = base + i * cols * size;
    }
    if (bytes === 1) this.exports.widenBytes(copy, length, base);
    return table;
  }
}

/** The elements from the first listed row to the last, if they are copied faster than the rows one by one. */
export function spanOf(
  { data, offset, stride, rows, cols }: WordRows,
  list: Int32Array,
): { start: number; end: number } | undefined {
  let low = rows;
  let high = 0;
  for (let i = 0; i < list.length; i++) {
    if (list[i] < low) low = list[i];
    if (list[i] > high) high = list[i];
  }
  const start = offset + Math.min(low * stride, high * stride);
  const length = Math.abs((high - low) * stride) + cols;
  return length <= list.length * (cols + CALL_BYTES / Math.max(4, data.BYTES_PER_ELEMENT))
    ? { start, end: start + length }
    : undefined;
}

export const isDouble = ({ data }: RowView): number => +(data.BYTES_PER_ELEMENT === 8);
