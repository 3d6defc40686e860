import { checkChoice, checkOptions } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { type ArrayInput, type NDArray, viewOf } from '../../core/ndarray.js';
import { type Plan, runInline } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import type { ProductResult } from '../linalg/products.js';
import { checkVector } from '../sorting/search.js';
import { slidingPlan } from './sliding.js';

/** Options of `convolve` and `correlate`. */
export interface ConvolveOptions {
  /**
   * Which shifts to give: 'full' for all where the vectors overlap, 'valid' for those where one covers the other,
   * or 'same' for as many central ones as the longer has elements.
   */
  mode?: 'full' | 'same' | 'valid';
}

/** `convolve` or `correlate`. */
export type ConvolveFunction = <A extends ArrayInput, V extends ArrayInput>(
  a: A,
  v: V,
  options?: ConvolveOptions,
) => ProductResult<A, V, undefined>;

const MODES = ['full', 'same', 'valid'] as const;

const reversed = (v: NDArray): NDArray =>
  viewOf(v, v.shape, [-v.strides[0]], v.offset + (v.size - 1) * v.strides[0]);

function vectorOf(fn: string, name: string, input: ArrayInput): NDArray {
  const given = toOperand(fn, name, input);
  const vector = fn === 'convolve' && given.ndim === 0 ? given.reshape(1) : given;
  checkVector(fn, name, vector);
  if (vector.size === 0) throw new RangeError(`${fn}: ${name} is empty; give it at least one element`);
  return vector;
}

export function* convolvePlan(
  fn: 'convolve' | 'correlate',
  left: ArrayInput,
  right: ArrayInput,
  options: ConvolveOptions | undefined,
): Plan<NDArray> {
  checkOptions(fn, options, ['mode']);
  const mode = checkChoice(fn, 'mode', options?.mode ?? (fn === 'convolve' ? 'full' : 'valid'), MODES);
  const [a, v] = [vectorOf(fn, 'a', left), vectorOf(fn, 'v', right)];
  // A correlation is a convolution with `v` reversed, and a convolution's operands commute.
  const other = fn === 'convolve' ? v : reversed(v);
  const [signal, kernel] = a.size >= v.size ? [a, other] : [other, a];
  const spare = kernel.size - 1;
  // Where 'same' cannot be central, NumPy's correlation leans the other way if it has exchanged the operands.
  const half = fn === 'correlate' && a.size < v.size ? Math.floor(spare / 2) : Math.ceil(spare / 2);
  const lead = mode === 'full' ? spare : mode === 'same' ? half : 0;
  const count = signal.size + (mode === 'full' ? spare : mode === 'same' ? 0 : -spare);
  return yield* slidingPlan(fn, signal, reversed(kernel), {
    dtype: promoteTypes(a.dtype, v.dtype),
    lead,
    count,
  });
}

/**
 * The convolution of two vectors, by direct sums. `mode` is 'full' by default. Throws if either is empty.
 *
 * @example
 * nd.convolve([1, 2, 3, 4], [0.5, 0.5], { mode: 'valid' }); // [1.5, 2.5, 3.5]
 */
export const convolve: ConvolveFunction = (a, v, options) =>
  runInline(convolvePlan('convolve', a, v, options)) as never;

/**
 * The dot product of `v` with `a` at each shift. `mode` is 'valid' by default. Throws if either is empty.
 *
 * @example
 * nd.correlate([1, 2, 4], [-1, 1]); // [1, 2]
 */
export const correlate: ConvolveFunction = (a, v, options) =>
  runInline(convolvePlan('correlate', a, v, options)) as never;
