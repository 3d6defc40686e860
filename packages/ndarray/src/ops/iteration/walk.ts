// Row-major order, one index at a time.
import { show } from '../../core/checks.js';
import type { Shape } from '../../core/shape.js';

/** The index of the element that comes `flat` places after the first. */
export function indexAt(shape: Shape, flat: number): number[] {
  const index = shape.slice();
  for (let axis = shape.length - 1, rest = flat; axis >= 0; axis--) {
    index[axis] = rest % shape[axis];
    rest = (rest - index[axis]) / shape[axis];
  }
  return index;
}

/** Moves `index` on to the next element. */
export function advance(index: number[], shape: Shape): void {
  for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
}

export function positionAt(index: readonly number[], strides: readonly number[], offset: number): number {
  let position = offset;
  for (let axis = 0; axis < index.length; axis++) position += index[axis] * strides[axis];
  return position;
}

export function checkFunction(fn: string, value: unknown): void {
  if (typeof value !== 'function') throw new TypeError(`${fn}: func is ${show(value)}; pass a function`);
}
