import { type DataTypes, DTYPES, type DType } from './dtype.js';
import { notePressure } from './pressure.js';
import { LARGE_BYTES, SLAB_BYTES, SMALL_BYTES } from './tuning.js';

/** The most elements that a typed array holds on Node 20. */
export const MAX_ELEMENTS = 2 ** 32;

// Pages that are not cross-origin isolated have no SharedArrayBuffer.
const Storage: new (bytes: number) => ArrayBufferLike = globalThis.SharedArrayBuffer ?? ArrayBuffer;

let slab: ArrayBufferLike | undefined;
let slabUsed = 0;
let prepareLarge: ((data: ArrayBufferView) => void) | undefined;

/** Lets a back end see each large allocation before it is first written. */
export function onLargeAllocation(prepare: (data: ArrayBufferView) => void): void {
  prepareLarge = prepare;
}

/** Whether `buffer` is of the kind that arrays live on here. */
export function isStorage(buffer: unknown): buffer is ArrayBufferLike {
  return buffer instanceof Storage || Object.prototype.toString.call(buffer) === '[object SharedArrayBuffer]';
}

/** `length` zeroed elements on shared memory, freed when the last reference is dropped. */
export function allocate<D extends DType>(dtype: D, length: number, fn = 'ndshare'): DataTypes[D] {
  const { Data, bytes: itemBytes } = DTYPES[dtype];
  const bytes = Math.ceil((length * itemBytes) / 8) * 8;
  if (bytes <= SMALL_BYTES) {
    if (!slab || slabUsed + bytes > SLAB_BYTES) {
      notePressure(SLAB_BYTES);
      slab = new Storage(SLAB_BYTES);
      slabUsed = 0;
    }
    slabUsed += bytes;
    return new Data(slab, slabUsed - bytes, length);
  }
  if (length > MAX_ELEMENTS) {
    throw new RangeError(
      `${fn}: an array of ${length} elements is over the limit of ${MAX_ELEMENTS}; split it into parts`,
    );
  }
  notePressure(bytes);
  let buffer: ArrayBufferLike;
  try {
    buffer = new Storage(length * itemBytes);
  } catch (cause) {
    throw new RangeError(
      `${fn}: no memory for ${length} ${dtype} elements (${bytes} bytes); use a smaller shape or dtype`,
      { cause },
    );
  }
  const data = new Data(buffer, 0, length);
  if (bytes >= LARGE_BYTES) prepareLarge?.(data);
  return data;
}
