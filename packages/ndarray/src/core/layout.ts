// Arithmetic on shapes, strides and offsets, all counted in elements. Offsets may pass 2³¹,
// so bitwise operators must never touch them.
import { checkShape, type Shape, sameShape, showShape, sizeOf } from './shape.js';

/** Where an array's elements lie in its typed array. */
export interface Layout {
  readonly shape: Shape;
  readonly strides: readonly number[];
  readonly offset: number;
}

/** Row-major strides. */
export function contiguousStrides(shape: Shape): number[] {
  const strides = shape.slice();
  for (let axis = shape.length - 1, stride = 1; axis >= 0; axis--) {
    strides[axis] = stride;
    stride *= shape[axis] || 1;
  }
  return strides;
}

/** Whether the elements lie side by side in row-major order. */
export function isContiguous({ shape, strides }: Layout): boolean {
  for (let axis = shape.length - 1, stride = 1; axis >= 0; axis--) {
    if (shape[axis] !== 1 && strides[axis] !== stride) return shape.includes(0);
    stride *= shape[axis];
  }
  return true;
}

/** The lowest and highest position that a non-empty layout reaches. */
export function extentOf({ shape, strides, offset }: Layout): [first: number, last: number] {
  let first = offset;
  let last = offset;
  for (let axis = 0; axis < shape.length; axis++) {
    const reach = (shape[axis] - 1) * strides[axis];
    if (reach < 0) first += reach;
    else last += reach;
  }
  return [first, last];
}

/** Whether two indices may map onto one element, as in a broadcast or sliding-window view. */
export function repeatsElements(layout: Layout): boolean {
  if (isContiguous(layout)) return false;
  const axes = layout.shape
    .map((length, axis) => ({ length, stride: Math.abs(layout.strides[axis]) }))
    .filter(({ length }) => length > 1)
    .sort((a, b) => a.stride - b.stride);
  let reach = 0;
  for (const { length, stride } of axes) {
    if (stride <= reach) return true;
    reach += (length - 1) * stride;
  }
  return false;
}

/** Strides that read `layout` as if it had `shape`. */
export function broadcastStrides(fn: string, layout: Layout, shape: Shape): readonly number[] {
  if (sameShape(layout.shape, shape)) return layout.strides;
  const added = shape.length - layout.shape.length;
  if (added < 0 || layout.shape.some((length, axis) => length !== 1 && length !== shape[axis + added])) {
    throw new RangeError(
      `${fn}: shape ${showShape(layout.shape)} does not broadcast to ${showShape(shape)}; ` +
        'counted from the last axis, its lengths must be equal or 1',
    );
  }
  return shape.map((_, axis) =>
    axis < added || layout.shape[axis - added] === 1 ? 0 : layout.strides[axis - added],
  );
}

/** A caller's shape for `size` elements, with its one -1 worked out. */
export function resolveShape(fn: string, shape: number | Shape, size: number): number[] {
  const wanted = typeof shape === 'number' ? [shape] : shape;
  const free = Array.isArray(wanted) ? wanted.indexOf(-1) : -1;
  const lengths = checkShape(fn, free < 0 ? wanted : wanted.with(free, 1));
  if (free >= 0) lengths[free] = size / sizeOf(lengths);
  if (sizeOf(lengths) !== size || !lengths.every(Number.isInteger)) {
    throw new RangeError(
      `${fn}: shape ${showShape(wanted)} does not hold ${size} elements; its lengths must multiply to ${size}`,
    );
  }
  return lengths;
}

/** Strides that read the same elements in row-major order as `shape`, or undefined if none do. */
export function reshapedStrides(layout: Layout, shape: Shape): number[] | undefined {
  if (isContiguous(layout)) return contiguousStrides(shape);
  const strides = shape.slice();
  // From the back, each new axis takes a factor out of a run of evenly spaced elements.
  let run = 1;
  let stride = 1;
  for (let axis = shape.length - 1, old = layout.shape.length - 1; axis >= 0; axis--) {
    for (; run % shape[axis] !== 0; old--) {
      if (layout.shape[old] === 1) continue;
      if (run === 1) stride = layout.strides[old];
      else if (layout.strides[old] !== stride * run) return undefined;
      run *= layout.shape[old];
    }
    strides[axis] = stride;
    stride *= shape[axis];
    run /= shape[axis];
  }
  return strides;
}
