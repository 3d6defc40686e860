import type { DTypeOf } from '../../core/convert.js';
import type { DType, Scalar } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { FloatOr } from '../../core/promote.js';

/** Which axes a reduction removes. */
export interface ReduceOptions {
  /** An axis or several. By default all of them, and the result is then a scalar. */
  axis?: number | readonly number[] | null;
  /** Keeps each reduced axis with length 1, so that the result broadcasts against the input. */
  keepdims?: boolean;
}

/** Options of `argmin`, `argmax` and their nan-skipping forms. */
export interface ArgOptions extends ReduceOptions {
  /** One axis. By default the index is into the array flattened in row-major order. */
  axis?: number | null;
}

/** Options of `sum`, `prod` and their nan-skipping forms. */
export interface SumOptions extends ReduceOptions {
  /** The dtype of the result. By default floats keep theirs, and integers widen to 64 bits. */
  dtype?: DType;
}

/** Options of `mean` and `nanmean`. */
export interface MeanOptions extends ReduceOptions {
  /** The dtype of the result. By default float32 for float32, and otherwise float64. */
  dtype?: 'float32' | 'float64';
}

/** Options of `var`, `std` and their nan-skipping forms. */
export interface VarOptions extends MeanOptions {
  /** The divisor is the count less this. It is 0 by default; 1 gives the sample variance. */
  ddof?: number;
}

/** Options of `norm`. */
export interface NormOptions extends ReduceOptions {
  /** Over one axis, any number. Over two, 'fro', 'nuc', ±1, ±2 or ±Infinity. By default, the root of the sum of squares. */
  ord?: number | 'fro' | 'nuc' | null;
}

/** Options of `cumsum`, `cumprod` and their nan-skipping forms. */
export interface ScanOptions extends Pick<SumOptions, 'dtype'> {
  /** The axis to run along. By default the array is flattened. */
  axis?: number | null;
}

/** The type of option `K` in the options `O`. */
export type OptionOf<O, K extends string> = O extends unknown
  ? K extends keyof O
    ? O[K]
    : undefined
  : never;

/**
 * The options `O`, with no key beyond those of `Known`. Inferring `O` would otherwise let a typo compile.
 * With no such key it must be `O` itself: `O & {}` would take a number, a string or an array too.
 */
export type Only<O, Known> = O & Refused<Exclude<keyof O, keyof Known>>;

type Refused<Keys extends PropertyKey> = [Keys] extends [never] ? unknown : Record<Keys, never>;

/** The result of a reduction with options `O`: an array given `axis` or `keepdims: true`, otherwise a scalar. */
export type Reduced<D extends DType, O> = O extends { axis: number | readonly number[] } | { keepdims: true }
  ? NDArray<D>
  : [OptionOf<O, 'axis'>, OptionOf<O, 'keepdims'>] extends [null | undefined, false | undefined]
    ? Scalar<D>
    : NDArray<D> | Scalar<D>;

/** The `dtype` option of `O`, or `Default` where it is left out. */
export type ChosenDType<O, Default extends DType> =
  Extract<OptionOf<O, 'dtype'>, DType> | (undefined extends OptionOf<O, 'dtype'> ? Default : never);

/** The dtype of a sum or product of `D`. */
export type SumDType<D extends DType> = FloatOr<D, Widened<Exclude<D, 'float32' | 'float64'>>>;

type Widened<D> = D extends `uint${string}` ? 'uint64' : 'int64';

/** The dtype of a mean, variance, norm or quantile of `D`. */
export type MeanDType<D extends DType> = FloatOr<D, 'float64'>;

type WithNan<Name extends string> = Name | `nan${Name}`;

/** The options of each reduction. */
export type ReductionOptions = Record<WithNan<'sum' | 'prod'>, SumOptions> &
  Record<WithNan<'mean'>, MeanOptions> &
  Record<WithNan<'var' | 'std'>, VarOptions> &
  Record<WithNan<'min' | 'max' | 'median'> | 'any' | 'all' | 'countNonzero', ReduceOptions> &
  Record<WithNan<'argmin' | 'argmax'>, ArgOptions> &
  Record<WithNan<'cumsum' | 'cumprod'>, ScanOptions> &
  Record<'norm', NormOptions>;

export type ReductionName = keyof ReductionOptions;

type ResultDType<Name, D extends DType, O> =
  Name extends WithNan<'sum' | 'prod' | 'cumsum' | 'cumprod'>
    ? ChosenDType<O, SumDType<D>>
    : Name extends WithNan<'mean' | 'var' | 'std' | 'median'> | 'norm'
      ? ChosenDType<O, MeanDType<D>>
      : Name extends WithNan<'min' | 'max'>
        ? D
        : Name extends 'any' | 'all'
          ? 'bool'
          : 'int32';

/** What the reduction `Name` gives for dtype `D` and options `O`. */
export type ReductionResult<Name, D extends DType, O> =
  Name extends WithNan<'cumsum' | 'cumprod'>
    ? NDArray<ResultDType<Name, D, O>>
    : Reduced<ResultDType<Name, D, O>, O>;

/** A reduction as a function. */
export type Reducer<Name extends ReductionName> = <
  T extends ArrayInput,
  O extends ReductionOptions[Name] | undefined = undefined,
>(
  a: T,
  options?: Only<O, ReductionOptions[Name]>,
) => ReductionResult<Name, DTypeOf<T>, O>;
