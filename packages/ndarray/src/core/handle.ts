import { checkInteger, show } from './checks.js';
import { checkDType, DTYPES, type DType } from './dtype.js';
import { extentOf } from './layout.js';
import type { Elements } from './nested.js';
import { bufferId } from './overlap.js';
import { notePressure } from './pressure.js';
import { checkShape, showShape } from './shape.js';
import { isStorage } from './storage.js';

/**
 * An array as a buffer and plain numbers, to send with `postMessage`. Treat it as opaque.
 * Posting the typed array itself would wrap its offset and length past 4 GiB.
 */
export interface Handle<D extends DType = DType> {
  readonly dtype: D;
  readonly buffer: ArrayBufferLike;
  readonly bufferId: number;
  readonly byteOffset: number;
  readonly length: number;
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly offset: number;
}

export function handleOf({ dtype, data, shape, strides, offset }: Elements): Handle {
  const { buffer, byteOffset, length } = data;
  return { dtype, buffer, bufferId: bufferId(buffer), byteOffset, length, shape, strides, offset };
}

/** Checks a layout from outside against its memory, so that no index can land beyond it. */
export function checkElements(fn: string, { dtype, data, ...layout }: Elements): Elements {
  const shape = checkShape(fn, layout.shape);
  if (!Array.isArray(layout.strides) || layout.strides.length !== shape.length) {
    throw new TypeError(
      `${fn}: strides is ${show(layout.strides)}; give one for each axis of ${showShape(shape)}`,
    );
  }
  const strides = Array.from(layout.strides, (stride, axis) => checkInteger(fn, `strides[${axis}]`, stride));
  const offset = checkInteger(fn, 'offset', layout.offset);
  const [first, last] = extentOf({ shape, strides, offset });
  if (!shape.includes(0) && (first < 0 || last >= data.length)) {
    throw new RangeError(
      `${fn}: shape ${showShape(shape)}, strides ${showShape(strides)} and offset ${offset} reach ` +
        `elements ${first} to ${last}, but the data has ${data.length}`,
    );
  }
  return { dtype, data, shape, strides, offset };
}

/** Forgetting the ids only counts some buffers twice. */
const MAX_COUNTED = 4096;
const counted = new Set<number>();

/**
 * Records a buffer from another thread, which this one pins until it next collects. Memory that
 * arrives again and again, each time as a new object, counts once.
 */
export function noteReceived(buffer: ArrayBufferLike, knownId: number): void {
  const id = bufferId(buffer, knownId);
  if (counted.has(id)) return;
  if (counted.size === MAX_COUNTED) counted.clear();
  counted.add(id);
  notePressure(buffer.byteLength);
}

export function openHandle(handle: Handle): Elements {
  if (!isStorage(handle?.buffer)) {
    throw new TypeError(
      `fromHandle: handle is ${show(handle)} with no shared buffer; pass what toHandle() returned`,
    );
  }
  const { buffer, shape, strides, offset } = handle;
  const dtype = checkDType('fromHandle', handle.dtype);
  const { Data, bytes } = DTYPES[dtype];
  const byteOffset = checkInteger('fromHandle', 'byteOffset', handle.byteOffset, 0, buffer.byteLength);
  const room = Math.floor((buffer.byteLength - byteOffset) / bytes);
  const data = new Data(buffer, byteOffset, checkInteger('fromHandle', 'length', handle.length, 0, room));
  noteReceived(buffer, handle.bufferId);
  return checkElements('fromHandle', { dtype, data, shape, strides, offset });
}
