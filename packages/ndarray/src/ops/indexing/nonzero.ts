import { checkNoMore } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { createIndices, type Indices } from './indices.js';
import { checkInt32Lengths, coordinatesOf, writeCoordinates } from './unravel.js';

/** The row-major positions of the elements that are not zero. */
export function truePositions(fn: string, a: NDArray): Indices {
  const flat = toNDArray(fn, a, 'bool').reshape(a.size);
  const { data, offset, size } = flat.strides[0] === 1 ? flat : flat.copy();
  const mask = (data as Uint8Array).subarray(offset, offset + size);
  // No branch depends on the mask, as a random one would be mispredicted half the time.
  let count = 0;
  for (let i = 0; i < size; i++) count += (mask[i] + 255) >> 8;
  const positions = createIndices(fn, [count], size);
  const to = positions.data;
  for (let i = 0, found = 0; found < count && i < size; i++) {
    to[found] = i;
    found += (mask[i] + 255) >> 8;
  }
  return positions;
}

/**
 * The indices of the elements that are not zero, as one array for each axis. Throws on a 0-d array.
 *
 * @example
 * const [rows, columns] = nd.nonzero([[0, 5], [7, 0]]); // [0, 1] and [1, 0]
 */
export function nonzero(a: ArrayInput): NDArray<'int32'>[];
export function nonzero(a: ArrayInput, ...surplus: unknown[]): NDArray<'int32'>[] {
  checkNoMore('nonzero', surplus);
  const from = toNDArray('nonzero', a);
  if (from.ndim === 0) throw new RangeError('nonzero: a 0-d array has no axes; reshape([1]) it first');
  checkInt32Lengths('nonzero', from.shape);
  const positions = truePositions('nonzero', from);
  return from.ndim === 1 ? [positions as NDArray<'int32'>] : coordinatesOf('nonzero', positions, from.shape);
}

/**
 * The indices of the elements that are not zero, one row for each element.
 *
 * @example
 * nd.argwhere([[0, 5], [7, 0]]); // [[0, 1], [1, 0]]
 */
export function argwhere(a: ArrayInput): NDArray<'int32'>;
export function argwhere(a: ArrayInput, ...surplus: unknown[]): NDArray<'int32'> {
  checkNoMore('argwhere', surplus);
  const from = toNDArray('argwhere', a);
  checkInt32Lengths('argwhere', from.shape);
  const positions = truePositions('argwhere', from);
  const result = createArray('int32', [positions.size, from.ndim], 'argwhere');
  writeCoordinates(
    positions,
    from.shape,
    from.shape.map((_, axis) => result.data.subarray(axis)),
    from.ndim,
  );
  return result;
}

/**
 * The positions in the flattened array of the elements that are not zero. Throws past 2³¹ elements.
 *
 * @example
 * nd.flatnonzero([[0, 5], [7, 0]]); // [1, 2]
 */
export function flatnonzero(a: ArrayInput): NDArray<'int32'>;
export function flatnonzero(a: ArrayInput, ...surplus: unknown[]): NDArray<'int32'> {
  checkNoMore('flatnonzero', surplus);
  const from = toNDArray('flatnonzero', a);
  checkInt32Lengths('flatnonzero', [from.size]);
  return truePositions('flatnonzero', from) as NDArray<'int32'>;
}
