// The ways in which a worker runs a user kernel over chunks.

import {
  type DType,
  indexAt,
  isScalar,
  Lanes,
  laneResult,
  type NDArray,
  positionAt,
  type TypedArray,
} from '../../../ndarray/src/internal.js';
import type { Runner, UserCall } from '../protocol.js';
import { isThenable } from '../turn.js';
import { unpack } from '../wire.js';
import { loadUserKernel, userError } from './load.js';
import { type Cursor, loadLoop, storable } from './map-loop.js';

/** The items from `start` up to `end`, `unit` of them to a chunk. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly unit: number;
}

function itemsOf({ start, end, unit }: Span, firstChunk: number, endChunk: number): [number, number] {
  return [start + firstChunk * unit, Math.min(start + endChunk * unit, end)];
}

async function range(call: UserCall, span: Span): Promise<Runner> {
  const kernel = await loadUserKernel(call, 'range', (loaded) => loaded);
  const args = unpack(call.args);
  const fail = (error: unknown, start: number, end: number): never => {
    throw userError(call, error, { range: [start, end] });
  };
  const { unit, end: n } = span;
  return (chunk) => {
    const start = chunk * unit;
    const end = Math.min(start + unit, n);
    try {
      const value = kernel(start, end, args);
      return isThenable(value) ? Promise.resolve(value).catch((error) => fail(error, start, end)) : value;
    } catch (error) {
      return fail(error, start, end);
    }
  };
}

async function map(
  call: UserCall,
  { a, out, clamped, ...span }: Span & { a: NDArray; out: NDArray; clamped?: boolean },
): Promise<Runner> {
  const { buffer, byteOffset, length } = out.data;
  const target = clamped ? new Uint8ClampedArray(buffer, byteOffset, length) : out.data;
  // A clamped array takes any number, and does the rounding itself.
  const dtype = clamped ? 'float64' : out.dtype;
  const loop = await loadLoop(call, a, out, dtype);
  const args = unpack(call.args);
  const cursor: Cursor = { flat: 0, value: undefined };
  return async (first, last) => {
    const [start, end] = itemsOf(span, first, last);
    try {
      for (cursor.flat = start; cursor.flat < end; cursor.flat++) {
        loop(a, out, target, args, indexAt(a.shape, cursor.flat), end, cursor);
        if (cursor.flat === end) break;
        const position = positionAt(indexAt(a.shape, cursor.flat), out.strides, out.offset);
        (target as TypedArray)[position] = storable(await cursor.value, dtype);
      }
    } catch (error) {
      throw userError(call, error, { index: indexAt(a.shape, cursor.flat) });
    }
  };
}

/** With no `out`, a chunk is one lane, and gives that lane's result. */
async function lanes(
  call: UserCall,
  setup: Span & { a: NDArray; axis: number; dtype?: DType; out?: NDArray },
): Promise<Runner> {
  const kernel = await loadUserKernel(call, `lanes ${setup.a.dtype}`, (loaded) => loaded);
  const args = unpack(call.args);
  const all = new Lanes(setup.a, setup);
  const write = setup.out && all.writer(setup.out);
  return async (first, last) => {
    let [lane, end] = itemsOf(setup, first, last);
    try {
      for (; lane < end; lane++) {
        let value = kernel(all.at(lane), args);
        if (isThenable(value)) value = await value;
        // A copy, since the kernel may use the same array again for the next lane.
        if (!write) return isScalar(value) ? value : laneResult(value, all.dtype).copy();
        write(lane, value);
      }
    } catch (error) {
      throw userError(call, error, { index: indexAt(all.shape, lane) });
    }
    return undefined;
  };
}

export const RUNNERS = { range, map, lanes };
