// Evenly spaced values.
import { checkFinite, checkFlag, checkInteger } from '../../core/checks.js';
import { DTYPES, type DType, isBigDType, toStored } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { sequenceKernels } from '../../kernels/sequences.js';
import { type DTypeOptions, dtypeOption } from './filled.js';
import { generate } from './generate.js';

/** Options of `linspace`. */
export interface LinspaceOptions<D extends DType = DType> extends DTypeOptions<D> {
  /** Whether `stop` is the last value. True by default. */
  endpoint?: boolean;
}

function bigRange(dtype: 'int64' | 'uint64', count: number, first: bigint, step: bigint): NDArray {
  if (count > 0) toStored('arange', first + BigInt(count - 1) * step, dtype);
  const result = createArray(dtype, [count], 'arange');
  const { data } = result;
  if (count > 0) data[0] = first;
  for (let i = 1; i < count; i++) data[i] = data[i - 1] + step;
  return result;
}

/**
 * Values from `start` (0 by default) up to but not including `stop`, `step` apart; float64 by default.
 * Throws if `step` is 0, or if an integer dtype cannot hold the values.
 *
 * @example
 * nd.arange(0, 10, 2); // [0, 2, 4, 6, 8]
 * nd.arange(3, { dtype: 'int32' }); // [0, 1, 2]
 */
export function arange<D extends DType = 'float64'>(
  ...bounds:
    | [stop: number, options?: DTypeOptions<D>]
    | [start: number, stop: number, options?: DTypeOptions<D>]
    | [start: number, stop: number, step: number, options?: DTypeOptions<D>]
): NDArray<NoInfer<D>>;
export function arange(...args: unknown[]): NDArray {
  const last = args.at(-1);
  const hasOptions = args.length > 3 || (args.length > 1 && (last === undefined || typeof last === 'object'));
  const dtype = dtypeOption('arange', hasOptions ? (args.pop() as DTypeOptions) : undefined, 'float64');
  const bounds = args.length < 2 ? [0, args[0], 1] : [args[0], args[1], args[2] ?? 1];
  const [start, stop, step] = ['start', 'stop', 'step'].map((name, i) =>
    checkFinite('arange', name, bounds[i]),
  );
  if (step === 0) throw new RangeError('arange: step is 0; use any other number');
  const steps = (stop - start) / step;
  // A quotient that underflows to +0 still stands for one element.
  const count = stop !== start && Object.is(steps, 0) ? 1 : Math.max(0, Math.ceil(steps));
  if (dtype === 'bool' && count > 2) {
    throw new RangeError(`arange: a bool range has at most 2 values, not ${count}; use a numeric dtype`);
  }
  // As in NumPy, the first two values are rounded to the dtype, and their difference is the step.
  const round = (value: number): number =>
    dtype === 'float32' ? Math.fround(value) : Number(toStored('arange', value, dtype));
  const first = count > 0 ? round(start) : 0;
  const delta = count > 1 ? round(start + step) - first : 0;
  if (isBigDType(dtype)) {
    const exact = Number.isInteger(start) && Number.isInteger(step);
    return bigRange(dtype, count, BigInt(first), BigInt(exact ? step : delta));
  }
  if (count > 0) round(first + (count - 1) * delta);
  return generate('arange', dtype, [count], (block, at) => {
    sequenceKernels(block).steps(block, at, first, delta);
    if (at === 0) block[0] = first;
  });
}

/**
 * `num` evenly spaced values from `start` to `stop`, both included. An integer dtype rounds them down.
 * Throws on a bound that is not finite, or that the dtype cannot hold.
 *
 * @example
 * nd.linspace(0, 1, 5); // [0, 0.25, 0.5, 0.75, 1]
 */
export function linspace<D extends DType = 'float64'>(
  start: number,
  stop: number,
  num = 50,
  options?: LinspaceOptions<D>,
): NDArray<NoInfer<D>> {
  const dtype = dtypeOption('linspace', options, 'float64', ['endpoint']);
  const endpoint = checkFlag('linspace', 'endpoint', options?.endpoint, true);
  const span = -checkFinite('linspace', 'start', start) + checkFinite('linspace', 'stop', stop);
  checkFinite('linspace', 'stop - start', span);
  const gaps = Math.max(1, checkInteger('linspace', 'num', num, 0) - (endpoint ? 1 : 0));
  const step = span / gaps;
  const floor = DTYPES[dtype].kind.endsWith('int');
  return generate('linspace', dtype, [num], (block, at) => {
    const last = block.length - 1;
    if (step !== 0) sequenceKernels(block).steps(block, at, start, step);
    else for (let i = 0; i <= last; i++) block[i] = start + ((at + i) / gaps) * span;
    if (endpoint && num > 1 && at + last === num - 1) block[last] = stop;
    if (!floor) return;
    for (let i = 0; i <= last; i++) block[i] = Math.floor(block[i]);
    toStored('linspace', block[0], dtype);
    toStored('linspace', block[last], dtype);
  });
}
