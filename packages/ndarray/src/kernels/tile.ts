import type { TypedOperand } from '../core/cast.js';
import type { DType, TypedArray } from '../core/dtype.js';

/** Element `i` of lane `l` is `data[offset + l * laneStride + i * stride]`. A tile is never empty. */
export interface Tile {
  readonly dtype: DType;
  readonly data: TypedArray;
  readonly offset: number;
  readonly lanes: number;
  readonly laneStride: number;
  readonly length: number;
  readonly stride: number;
}

/** `lanes` lanes from `lane` on, and `length` elements of each from `start` on. */
export function subTile(tile: Tile, lane: number, lanes: number, start = 0, length = tile.length): Tile {
  const { dtype, data, laneStride, stride } = tile;
  const offset = tile.offset + lane * laneStride + start * stride;
  return { dtype, data, offset, lanes, laneStride, length, stride };
}

/** The tile as an operand of shape [lanes, length]. */
export function operandOf({ dtype, data, offset, laneStride, stride }: Tile): TypedOperand {
  return { dtype, data, offset, strides: [laneStride, stride] };
}

/** The tile as the addon reads it. */
export function argumentsOf({
  data,
  offset,
  lanes,
  laneStride,
  length,
  stride,
}: Tile): (TypedArray | number)[] {
  return [data, offset, lanes, laneStride, length, stride];
}
