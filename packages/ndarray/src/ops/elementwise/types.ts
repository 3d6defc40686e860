// The rules of operands.ts, as types. An operand that passes for both an array and a scalar, as a
// for-of entry does, counts as an array.
import type { DTypeOf } from '../../core/convert.js';
import type { DType, Scalar } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { FloatOr, Promote, Rule } from '../../core/promote.js';

type Float = 'float32' | 'float64';

/** What a JS scalar can be to NumPy: a literal is one kind, and any other `number` may be either. */
type KindOf<T> = T extends boolean
  ? 'boolean'
  : T extends bigint
    ? 'whole'
    : T extends number
      ? number extends T
        ? 'whole' | 'fraction'
        : `${T}` extends `${bigint}`
          ? 'whole'
          : 'fraction'
      : never;

type Beside<D extends DType, Kind> = FloatOr<D, WholeBeside<Exclude<D, Float>, Kind>>;

type WholeBeside<D extends DType, Kind> = Kind extends 'boolean'
  ? D
  : Kind extends 'fraction'
    ? 'float64'
    : D extends 'bool'
      ? 'int64'
      : D;

/** The dtype that two operands promote to. */
export type CommonDType<A, B> = A extends object
  ? B extends object
    ? Promote<DTypeOf<A>, DTypeOf<B>>
    : Beside<DTypeOf<A>, KindOf<B>>
  : B extends object
    ? Beside<DTypeOf<B>, KindOf<A>>
    : Promote<DTypeOf<A>, DTypeOf<B>>;

type FloatDType<A, B> = [Exclude<A | B, object>] extends [never]
  ? Promote<Promote<'float32', DTypeOf<A>>, DTypeOf<B>>
  : Promote<'float32', CommonDType<A, B>>;

type NumberDType<D extends DType> = FloatOr<D, D extends 'bool' ? 'int8' : D>;

/** The dtype of an elementwise result, for operands of types `A` and `B`. */
export type ResultDType<R extends Rule, A, B = A> = R extends 'compare' | 'test' | 'logical'
  ? 'bool'
  : R extends 'float'
    ? FloatDType<A, B>
    : R extends 'divide'
      ? FloatOr<CommonDType<A, B>, 'float64'>
      : R extends 'number'
        ? NumberDType<CommonDType<A, B>>
        : CommonDType<A, B>;

/** `out` if there is one; a scalar if every operand is a scalar; else a new array of dtype `D`. */
export type ElementwiseResult<D, Out, A, B = 0, C = 0> = Out extends NDArray
  ? Out
  : A extends object
    ? NDArray<D & DType>
    : B extends object
      ? NDArray<D & DType>
      : C extends object
        ? NDArray<D & DType>
        : Scalar<D & DType>;

/** Options of an elementwise function. */
export interface OutOptions<Out extends NDArray | undefined = NDArray | undefined> {
  /**
   * Where to write the result. It may overlap the operands, and may have a narrower dtype of the same kind.
   * It is left as it was if the call is refused.
   */
  out?: Out;
}

/** An elementwise function of one operand. */
export type UnaryFunction<R extends Rule> = <
  A extends ArrayInput,
  Out extends NDArray | undefined = undefined,
>(
  a: A,
  options?: OutOptions<Out>,
) => ElementwiseResult<ResultDType<R, A>, NoInfer<Out>, A>;

/** An elementwise function of two operands. It throws if their shapes do not broadcast. */
export type BinaryFunction<R extends Rule> = <
  A extends ArrayInput,
  B extends ArrayInput,
  Out extends NDArray | undefined = undefined,
>(
  a: A,
  b: B,
  options?: OutOptions<Out>,
) => ElementwiseResult<ResultDType<R, A, B>, NoInfer<Out>, A, B>;
