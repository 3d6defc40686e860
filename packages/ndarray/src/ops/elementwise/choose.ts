// Functions that pick each element from one of several operands.
import { checkNumber } from '../../core/checks.js';
import type { DTypeOf } from '../../core/convert.js';
import { DTYPES, type DType, type Scalar } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { runWork } from './define.js';
import { commonDType, overflows, toValue, type Value } from './operands.js';
import { outOf, prepare, prepareAs, prepareCopy, type Work } from './prepare.js';
import type { CommonDType, ElementwiseResult, OutOptions } from './types.js';

export function prepareWhere(condition: ArrayInput, a: ArrayInput, b: ArrayInput, options: unknown): Work {
  const fn = 'where';
  if (a === undefined && b === undefined) {
    throw new TypeError(`${fn}: a and b are missing; pass both, or use nonzero() for the indices`);
  }
  const out = outOf(fn, options);
  return prepare(
    fn,
    fn,
    [toValue(fn, 'condition', condition), toValue(fn, 'a', a), toValue(fn, 'b', b)],
    out,
  );
}

/**
 * The element of `a` where `condition` is non-zero, and of `b` elsewhere. Throws if the three do not broadcast.
 *
 * @example
 * nd.where([true, false], [1, 2], 0); // [1, 0]
 */
export function where<
  C extends ArrayInput,
  A extends ArrayInput,
  B extends ArrayInput,
  Out extends NDArray | undefined = undefined,
>(
  condition: C,
  a: A,
  b: B,
  options?: OutOptions<Out>,
): ElementwiseResult<CommonDType<A, B>, NoInfer<Out>, C, A, B> {
  return runWork(prepareWhere(condition, a, b, options)) as never;
}

type Bounded<A, Bound> = Bound extends null | undefined ? DTypeOf<A> : CommonDType<A, Bound>;

/** What `clip` returns. A float32 array promotes first, then other arrays, then scalars. */
export type ClipResult<A, Min, Max, Out> = ElementwiseResult<
  true extends (Min extends Scalar ? true : Max extends NDArray<'float32'> | Float32Array ? true : false)
    ? Bounded<NDArray<Bounded<A, Max> & DType>, Min>
    : Bounded<NDArray<Bounded<A, Min> & DType>, Max>,
  Out,
  A,
  Min extends null | undefined ? 0 : Min,
  Max extends null | undefined ? 0 : Max
>;

type Bound = ArrayInput | null | undefined;

export function prepareClip(input: ArrayInput, min: Bound, max: Bound, options: unknown): Work {
  const out = outOf('clip', options);
  const a = toValue('clip', 'a', input);
  const dtype = commonDType([a]);
  const bound = (given: Bound, sign: number): Value | undefined => {
    if (given === null || given === undefined) return undefined;
    const value = toValue('clip', sign < 0 ? 'min' : 'max', given);
    // A whole number at or beyond the end of the dtype's range on its own side bounds nothing.
    const next =
      typeof value === 'bigint'
        ? value + BigInt(sign)
        : Number.isInteger(value)
          ? Number(value) + sign
          : value;
    return dtype !== 'bool' && overflows(next, dtype) && Math.sign(Number(next)) === sign ? undefined : value;
  };
  const [low, high] = [bound(min, -1), bound(max, 1)];
  if (low === undefined) {
    return high === undefined ? prepareCopy('clip', a, out) : prepare('clip', 'minimum', [a, high], out);
  }
  return high === undefined
    ? prepare('clip', 'maximum', [a, low], out)
    : prepare('clip', 'clip', [a, low, high], out);
}

/**
 * `a` limited to the range from `min` to `max`. Pass null for no limit. Throws if the three do not broadcast.
 *
 * @example
 * nd.clip([-5, 0.5, 5], 0, 1); // [0, 0.5, 1]
 */
export function clip<
  A extends ArrayInput,
  Min extends ArrayInput | null,
  Max extends ArrayInput | null = null,
  Out extends NDArray | undefined = undefined,
>(a: A, min: Min, max?: Max, options?: OutOptions<Out>): ClipResult<A, Min, NoInfer<Max>, NoInfer<Out>> {
  return runWork(prepareClip(a, min, max, options)) as never;
}

/** Options of `nanToNum`. */
export interface NanToNumOptions<Out extends NDArray | undefined = NDArray | undefined>
  extends OutOptions<Out> {
  /** What replaces NaN. By default 0. */
  nan?: number;
  /** What replaces Infinity. By default the dtype's largest finite value. */
  posinf?: number;
  /** What replaces -Infinity. By default the dtype's lowest finite value. */
  neginf?: number;
}

const MAX_FLOAT32 = 2 ** 128 - 2 ** 104;

export function prepareNanToNum(input: ArrayInput, options: NanToNumOptions | undefined): Work {
  const out = outOf('nanToNum', options, ['nan', 'posinf', 'neginf', 'out']);
  const a = toValue('nanToNum', 'a', input);
  const dtype = commonDType([a]);
  const largest = dtype === 'float32' ? MAX_FLOAT32 : Number.MAX_VALUE;
  const fills = [
    checkNumber('nanToNum', 'nan', options?.nan ?? 0),
    checkNumber('nanToNum', 'posinf', options?.posinf ?? largest),
    checkNumber('nanToNum', 'neginf', options?.neginf ?? -largest),
  ];
  if (DTYPES[dtype].kind !== 'float') return prepareCopy('nanToNum', a, out);
  return prepareAs('nanToNum', 'nanToNum', dtype, [a, ...fills], out);
}

/**
 * `a` with finite numbers in place of NaN and the infinities.
 *
 * @example
 * nd.nanToNum([1, NaN], { nan: -1 }); // [1, -1]
 */
export function nanToNum<A extends ArrayInput, Out extends NDArray | undefined = undefined>(
  a: A,
  options?: NanToNumOptions<Out>,
): ElementwiseResult<DTypeOf<A>, NoInfer<Out>, A> {
  return runWork(prepareNanToNum(a, options)) as never;
}
