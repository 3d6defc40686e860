// Copies what the distance kernels read into wasm memory.

import type { RowView } from '../distance-contract.js';
import { WasmScratch } from './scratch.js';

type Kernel = (...numbers: number[]) => number;
type Exports = Record<
  | 'widenRows'
  | 'widenBytes'
  | 'openLists'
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

  /** Copies rows in, all of them if there is no list, and returns a table of their addresses. Bytes become float32. */
  putRows({ data, offset, stride, rows, cols }: WordRows, list?: Int32Array): number {
    const count = list?.length ?? rows;
    const bytes = data.BYTES_PER_ELEMENT;
    let [low, high] = list ? [rows, 0] : [0, rows - 1];
    for (let i = 0; list && i < count; i++) {
      low = Math.min(low, list[i]);
      high = Math.max(high, list[i]);
    }
    const first = offset + Math.min(low * stride, high * stride);
    const span = Math.abs((high - low) * stride) + cols;
    const whole = span * bytes <= count * (cols * bytes + CALL_BYTES);
    const table = this.reserve(4 * count);
    const base = this.reserve((whole ? span : count * cols) * bytes + 8);
    if (whole) this.put(data.subarray(first, first + span), base);
    const addresses = new Uint32Array(this.buffer, table, count);
    for (let i = 0; i < count; i++) {
      const start = offset + (list ? list[i] : i) * stride;
      addresses[i] = whole
        ? base + (start - first) * bytes
        : this.put(data.subarray(start, start + cols), base + i * cols * bytes);
    }
    if (bytes === 1) this.exports.widenBytes(table, count, cols, this.reserve(4 * count * cols + 64));
    return table;
  }
}

export const isDouble = ({ data }: RowView): number => +(data.BYTES_PER_ELEMENT === 8);
