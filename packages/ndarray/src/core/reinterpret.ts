import { DTYPES, type DType } from './dtype.js';
import { extentOf } from './layout.js';
import type { Elements } from './nested.js';
import { showShape, sizeOf } from './shape.js';
import { MAX_ELEMENTS } from './storage.js';

/** The same bytes as elements of another dtype. */
export function reinterpret(from: Elements, dtype: DType): Elements {
  const { Data, bytes } = DTYPES[dtype];
  const fromBytes = DTYPES[from.dtype].bytes;
  const { buffer, byteOffset } = from.data;
  if (bytes === fromBytes) return { ...from, dtype, data: new Data(buffer, byteOffset, from.data.length) };

  const refuse = (reason: string): Error =>
    new RangeError(
      `view: cannot read ${from.dtype} of shape ${showShape(from.shape)} as ${dtype}: ${reason}`,
    );
  const last = from.shape.length - 1;
  if (last < 0) throw refuse('it has no axis to rescale; reshape([1]) it first');
  const scale = fromBytes / bytes;
  const shape = from.shape.with(last, from.shape[last] * scale);
  if (!Number.isInteger(shape[last])) throw refuse(`the last axis must span a multiple of ${bytes} bytes`);
  if (sizeOf(shape) === 0)
    return { dtype, data: new Data(buffer, 0, 0), shape, strides: shape.map(() => 0), offset: 0 };
  if (from.shape[last] > 1 && from.strides[last] !== 1)
    throw refuse('the last axis has gaps; copy() it first');

  const strides = from.strides.map((stride, axis) =>
    axis === last ? 1 : shape[axis] > 1 ? stride * scale : 0,
  );
  const [first, final] = extentOf(from);
  const start = byteOffset + first * fromBytes;
  if (start % bytes !== 0 || !strides.every(Number.isInteger)) {
    throw refuse(`its rows do not start on multiples of ${bytes} bytes; copy() it first`);
  }
  const length = (final + 1 - first) * scale;
  if (length > MAX_ELEMENTS) throw refuse(`it would span over ${MAX_ELEMENTS} elements; view a slice of it`);
  return {
    dtype,
    data: new Data(buffer, start, length),
    shape,
    strides,
    offset: (from.offset - first) * scale,
  };
}
