import { checkInteger, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray, toOperand } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import type { Promote } from '../../core/promote.js';
import { checkAxis, sameShape, showShape } from '../../core/shape.js';
import { tracer } from '../../core/tracing.js';
import { workPlan } from '../elementwise/plan.js';
import { prepare } from '../elementwise/prepare.js';
import { stretch } from '../shape/broadcast.js';
import { concatenate } from '../shape/join.js';
import type { Only, OptionOf } from './types.js';

/** Options of `diff`. */
export interface DiffOptions {
  /** How many times to take differences; 1 by default. */
  n?: number;
  /** The last by default. */
  axis?: number;
  /** Values to put before the array along the axis. A scalar fills one slice. Its dtype is promoted with the array's. */
  prepend?: ArrayInput;
  /** Values to put after the array, likewise. */
  append?: ArrayInput;
}

type Joined<D extends DType, End> = End extends undefined ? D : Promote<D, DTypeOf<End>>;

/** What `diff` gives for dtype `D` and options `O`. */
export type DiffResult<D extends DType, O> = NDArray<
  Joined<Joined<D, OptionOf<O, 'prepend'>>, OptionOf<O, 'append'>>
>;

function endOf(name: string, values: ArrayInput | undefined, array: NDArray, axis: number): NDArray[] {
  if (values === undefined) return [];
  tracer?.admit(`diff with ${name}`, array);
  const end = toOperand('diff', name, values);
  const shape = array.shape.with(axis, end.shape[axis] ?? 1);
  if (end.ndim === 0) return [stretch('diff', end, shape)];
  if (sameShape(shape, end.shape)) return [end];
  throw new RangeError(
    `diff: ${name} has shape ${showShape(end.shape)}; use a scalar, or match ${showShape(array.shape)} on every axis but ${axis}`,
  );
}

export function* diffPlan(a: ArrayInput, options?: DiffOptions): Plan<NDArray> {
  checkOptions('diff', options, ['n', 'axis', 'prepend', 'append']);
  const n = checkInteger('diff', 'n', options?.n ?? 1, 0);
  const array = toNDArray('diff', a);
  const axis = checkAxis('diff', options?.axis ?? -1, array.ndim);
  const parts = [
    ...endOf('prepend', options?.prepend, array, axis),
    array,
    ...endOf('append', options?.append, array, axis),
  ];
  let result: NDArray = parts.length > 1 ? concatenate(parts, { axis }) : array;
  const before = new Array<string>(axis).fill(':');
  const rounds = Math.min(n, Math.max(1, result.shape[axis]));
  for (let round = 0; round < rounds; round++) {
    const [later, earlier] = [result.slice(...before, '1:'), result.slice(...before, ':-1')];
    const name = result.dtype === 'bool' ? 'notEqual' : 'subtract';
    result = (yield* workPlan(prepare('diff', name, [later, earlier]))) as NDArray;
  }
  return result;
}

/**
 * Differences between neighbours along an axis; for bools, whether they differ. Throws on a 0-d array.
 *
 * @example
 * nd.diff([1, 4, 9, 16]); // [3, 5, 7]
 */
export function diff<T extends ArrayInput, O extends DiffOptions | undefined = undefined>(
  a: T,
  options?: Only<O, DiffOptions>,
): DiffResult<DTypeOf<T>, O>;
export function diff(a: ArrayInput, options?: DiffOptions): NDArray {
  return runInline(diffPlan(a, options));
}
