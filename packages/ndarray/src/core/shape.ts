import { checkInteger, show } from './checks.js';

/** The length of each axis. */
export type Shape = readonly number[];

/** NumPy's limit too. */
export const MAX_RANK = 64;

export function showShape(shape: Shape): string {
  return `[${shape.join(', ')}]`;
}

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

export function sameShape(a: Shape, b: Shape): boolean {
  if (a.length !== b.length) return false;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

/** A checked copy of a caller's shape. A lone number is a one-axis shape. */
export function checkShape(fn: string, shape: number | Shape, name = 'shape'): number[] {
  const lengths = typeof shape === 'number' ? [shape] : shape;
  if (!Array.isArray(lengths))
    throw new TypeError(`${fn}: ${name} is ${show(shape)}; use lengths such as [2, 3]`);
  if (lengths.length > MAX_RANK) {
    throw new RangeError(`${fn}: ${name} has ${lengths.length} axes; use at most ${MAX_RANK}`);
  }
  return Array.from(lengths, (length, axis) => checkInteger(fn, `${name}[${axis}]`, length, 0));
}

/** Refuses `zeros(2, 3)`. `args` are the caller's arguments from the shape on, which options usually follow. */
export function checkOneShape(
  fn: string,
  args: readonly unknown[],
  name = 'shape',
  optionsNext = true,
): void {
  if (typeof args[0] !== 'number' || typeof args[1] !== 'number') return;
  const fault = optionsNext ? `options is ${args[1]}` : `${args[1]} is one argument too many`;
  const lengths = args.filter((arg) => typeof arg === 'number');
  throw new TypeError(`${fn}: ${fault}; pass ${name} as one list, ${showShape(lengths)}`);
}

/** An axis counted from the front. Negative axes count from the back. */
export function checkAxis(fn: string, axis: number, ndim: number, name = 'axis'): number {
  if (ndim === 0) throw new RangeError(`${fn}: ${name} is ${show(axis)} but a 0-d array has no axes`);
  const checked = checkInteger(fn, name, axis, -ndim, ndim - 1);
  return checked < 0 ? checked + ndim : checked;
}

/** One or several distinct axes, counted from the front, in the caller's order. */
export function checkAxes(
  fn: string,
  axes: number | readonly number[],
  ndim: number,
  name = 'axis',
): number[] {
  const checked = Array.from(Array.isArray(axes) ? axes : [axes], (axis) => checkAxis(fn, axis, ndim, name));
  if (new Set(checked).size < checked.length) {
    throw new RangeError(`${fn}: ${name} is ${show(axes)}; name each axis once`);
  }
  return checked;
}

/** A position along an axis, counted from the front. Negative indices count from the back. */
export function checkIndex(fn: string, index: unknown, length: number, axis: number): number {
  if (typeof index !== 'number' || !Number.isInteger(index)) {
    const fault = typeof index === 'bigint' ? 'a bigint; convert it with Number()' : 'not a whole number';
    throw new TypeError(`${fn}: index ${show(index)} for axis ${axis} is ${fault}`);
  }
  if (index < -length || index >= length) {
    throw new RangeError(
      `${fn}: index ${index} is out of range for axis ${axis}, which has length ${length}`,
    );
  }
  return index < 0 ? index + length : index;
}

/** The shape that all of `shapes` broadcast to. */
export function broadcastShapes(fn: string, shapes: readonly Shape[]): number[] {
  const result = new Array<number>(shapes.reduce((rank, shape) => Math.max(rank, shape.length), 0)).fill(1);
  for (const shape of shapes) {
    for (let axis = 0, at = result.length - shape.length; axis < shape.length; axis++, at++) {
      if (result[at] === 1) result[at] = shape[axis];
      else if (shape[axis] !== 1 && shape[axis] !== result[at]) {
        throw new RangeError(
          `${fn}: shapes ${shapes.map(showShape).join(' and ')} do not broadcast; ` +
            'counted from the last axis, lengths must be equal or 1',
        );
      }
    }
  }
  return result;
}
