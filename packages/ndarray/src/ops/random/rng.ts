import { checkFlag, checkInteger, checkNoMore, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import type { DType, Scalar, TypedArray } from '../../core/dtype.js';
import { type ArrayInput, assignInto, checkWritable, type NDArray } from '../../core/ndarray.js';
import { RandomBits } from '../../core/random.js';
import { checkAxis, checkOneShape, checkShape, type Shape, sizeOf } from '../../core/shape.js';
import { type DTypeOptions, dtypeOption } from '../creation/filled.js';
import { INT32_COUNT, type Indices } from '../indexing/indices.js';
import { gather, selectAlong, toTarget } from '../indexing/selection.js';
import type { AlongAxisOptions } from '../indexing/take.js';
import { type Distribution, drawIntegers, drawNormal, drawUniform } from './distributions.js';
import { drawAny, drawDistinct, drawWeighted } from './sampling.js';

type Float = 'float32' | 'float64';
type Whole = Exclude<DType, Float>;

/** Options of `uniform`. */
export interface UniformOptions<D extends Float = Float> extends DTypeOptions<D> {
  /** The lower bound. 0 by default. */
  low?: number;
  /** The upper bound. 1 by default. */
  high?: number;
}

/** Options of `normal`. */
export interface NormalOptions<D extends Float = Float> extends DTypeOptions<D> {
  /** The mean. 0 by default. */
  loc?: number;
  /** The standard deviation. 1 by default. */
  scale?: number;
}

/** Options of `integers`. */
export interface IntegersOptions<D extends Whole = Whole> extends DTypeOptions<D> {
  /** The least value. 0 by default. */
  low?: number | bigint;
  /** One more than the greatest value. */
  high: number | bigint;
}

/** Options of `choice`. */
export interface ChoiceOptions extends AlongAxisOptions {
  /** Whether an entry may be drawn again. True by default. */
  replace?: boolean;
  /** The probability of each entry. They must sum to 1. */
  p?: ArrayInput;
}

/** The dtype of a draw from `T`, where a number stands for the whole numbers below it. */
export type DrawnDType<T> = T extends NDArray<infer D> ? D : T extends number ? 'int32' : DTypeOf<T>;

/** The entries to draw from: those of an array along an axis, or the whole numbers below `a`. */
function populationOf(
  fn: string,
  a: ArrayInput,
  axis = 0,
): { n: number; resolve: (drawn: Indices) => NDArray } {
  if (typeof a === 'number') {
    checkAxis(fn, axis, 1);
    return { n: checkInteger(fn, 'the count', a, 0, INT32_COUNT), resolve: (drawn) => drawn };
  }
  const from = toNDArray(fn, a);
  const along = checkAxis(fn, axis, from.ndim);
  return { n: from.shape[along], resolve: (drawn) => gather(fn, selectAlong(fn, from, along, drawn)) };
}

const isNumeric = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint';

/**
 * A stream of random numbers, made by `rng`. A distribution takes NumPy's arguments in NumPy's order,
 * or a shape and options. With no shape it gives one value.
 */
export class Rng {
  /** @internal */
  private readonly bits: RandomBits;

  /** @internal */
  constructor(seed: number) {
    this.bits = new RandomBits(seed);
  }

  /**
   * Uniform values in [0, 1).
   *
   * @example
   * nd.rng(1).random([100, 3], { dtype: 'float32' });
   */
  random(): number;
  random<D extends Float = 'float64'>(shape: number | Shape, options?: DTypeOptions<D>): NDArray<NoInfer<D>>;
  random(...args: unknown[]): NDArray | Scalar {
    if (args[0] === undefined && args[1] === undefined) return this.bits.float64();
    return this.draw('random', drawUniform, 'float64', { low: 0, high: 1 }, [0, 1, ...args]);
  }

  /**
   * Uniform values from `low` up to `high`. Throws if `high` is below `low`.
   *
   * @example
   * nd.rng(1).uniform(-1, 1, [100, 3]);
   */
  uniform(): number;
  uniform(low: number, high: number): number;
  uniform<D extends Float = 'float64'>(
    ...args:
      | [low: number, high: number, shape: number | Shape, options?: DTypeOptions<D>]
      | [shape: number | Shape, options?: UniformOptions<D>]
  ): NDArray<NoInfer<D>>;
  uniform(...args: unknown[]): NDArray | Scalar {
    return this.draw('uniform', drawUniform, 'float64', { low: 0, high: 1 }, args);
  }

  /**
   * Normal values with mean `loc` and standard deviation `scale`. Throws if `scale` is negative.
   *
   * @example
   * nd.rng(1).normal([100, 3]);
   * nd.rng(1).normal(170, 10, [100]);
   */
  normal(): number;
  normal(loc: number, scale: number): number;
  normal<D extends Float = 'float64'>(
    ...args:
      | [loc: number, scale: number, shape: number | Shape, options?: DTypeOptions<D>]
      | [shape: number | Shape, options?: NormalOptions<D>]
  ): NDArray<NoInfer<D>>;
  normal(...args: unknown[]): NDArray | Scalar {
    return this.draw('normal', drawNormal, 'float64', { loc: 0, scale: 1 }, args);
  }

  /**
   * Whole numbers from `low` up to but not including `high`; int32 by default.
   * Throws if there are none, or if the dtype cannot hold them.
   *
   * @example
   * nd.rng(1).integers(0, 256, [8, 8], { dtype: 'uint8' });
   */
  integers(...bounds: [high: number] | [low: number, high: number]): number;
  integers<D extends Whole = 'int32'>(
    ...args:
      | [low: number | bigint, high: number | bigint, shape: number | Shape, options?: DTypeOptions<D>]
      | [shape: number | Shape, options: IntegersOptions<D>]
  ): NDArray<NoInfer<D>>;
  integers(...args: unknown[]): NDArray | Scalar {
    if (args.length === 1 && isNumeric(args[0])) args.unshift(0);
    // One value is a JS number, so int32 need not hold it.
    if (args.length === 2 && args.every(Number.isSafeInteger)) {
      return Number(drawIntegers('integers', this.bits, args, [], 'int64').get());
    }
    return this.draw('integers', drawIntegers, 'int32', { low: 0, high: undefined }, args);
  }

  /**
   * A sample of the entries of `a` along an axis (the first by default), or of the whole numbers below `a`.
   * With no size, one entry. Throws if there are too few to draw from, or unless `p` sums to 1.
   *
   * @example
   * nd.rng(1).choice(points, 100, { replace: false }); // 100 different rows
   * nd.rng(1).choice(3, { size: [10], p: [0.5, 0.3, 0.2] });
   */
  choice<T extends ArrayInput>(
    a: T,
    ...rest:
      | [size: number | Shape, options?: ChoiceOptions]
      | [options: ChoiceOptions & { size: number | Shape }]
  ): NDArray<DrawnDType<T>>;
  choice(count: number, options?: ChoiceOptions): number;
  choice<T extends ArrayInput>(a: T, options?: ChoiceOptions): NDArray<DTypeOf<T>> & Scalar<DTypeOf<T>>;
  choice(a: ArrayInput, ...rest: unknown[]): NDArray | Scalar {
    checkOneShape('choice', rest, 'size');
    const positional = typeof rest[0] === 'number' || Array.isArray(rest[0]) || rest.length > 1;
    const options = rest[positional ? 1 : 0] as (ChoiceOptions & { size?: Shape }) | undefined;
    checkOptions('choice', options, [...(positional ? [] : ['size']), 'replace', 'p', 'axis']);
    const size = positional ? (rest[0] as Shape | undefined) : options?.size;
    const shape = checkShape('choice', size ?? [], 'size');
    const replace = checkFlag('choice', 'replace', options?.replace, true);
    const { n, resolve } = populationOf('choice', a, options?.axis);
    const count = sizeOf(shape);
    if (count > n && (n === 0 || !replace)) {
      const remedy = n === 0 ? 'pass at least one' : 'draw fewer, or set replace';
      throw new RangeError(`choice: size is ${count} but there are ${n} entries to draw from; ${remedy}`);
    }
    const result = resolve(
      options?.p === undefined
        ? (replace ? drawAny : drawDistinct)('choice', this.bits, n, shape)
        : drawWeighted(this.bits, n, shape, options.p, replace),
    );
    return size === undefined && result.ndim === 0 ? result.item() : result;
  }

  /**
   * A copy with the entries along an axis (the first by default) in random order, or the whole numbers
   * below `a` in random order. Throws on a 0-d array.
   *
   * @example
   * const order = nd.rng(1).permutation(1000);
   */
  permutation<T extends ArrayInput>(a: T, options?: AlongAxisOptions): NDArray<DrawnDType<T>>;
  permutation(a: ArrayInput, options?: AlongAxisOptions): NDArray {
    return this.permute('permutation', a, options);
  }

  /**
   * Like `permutation`, but in place. A JS array may hold anything. Throws on a broadcast view.
   *
   * @example
   * nd.rng(1).shuffle(points);
   */
  shuffle(a: NDArray | TypedArray | Uint8ClampedArray | unknown[], options?: AlongAxisOptions): void {
    if (Array.isArray(a)) {
      const items = [...a];
      const order = this.permute('shuffle', a.length, options);
      for (let i = 0; i < items.length; i++) a[i] = items[order.data[i] as number];
      return;
    }
    const target = toTarget('shuffle', a);
    checkWritable('shuffle', 'the array', target);
    assignInto('shuffle', target, this.permute('shuffle', target, options));
  }

  /** @internal */
  private permute(fn: string, a: ArrayInput, options?: AlongAxisOptions): NDArray {
    checkOptions(fn, options, ['axis']);
    const { n, resolve } = populationOf(fn, a, options?.axis);
    return resolve(drawDistinct(fn, this.bits, n, [n]));
  }

  /** @internal */
  private draw(
    fn: string,
    distribution: Distribution,
    fallback: DType,
    defaults: Record<string, number | undefined>,
    args: unknown[],
  ): NDArray | Scalar {
    const positional = isNumeric(args[1]);
    const rest = args.slice(positional ? 2 : 0);
    const [shape, options] = rest as [Shape?, Record<string, unknown>?];
    checkOneShape(fn, rest);
    checkNoMore(fn, rest.slice(2), 'pass the shape as one list, then one object of options');
    const names = Object.keys(defaults);
    const dtype = dtypeOption(fn, options, fallback, positional ? [] : names);
    const parameters = positional ? args : names.map((name) => options?.[name] ?? defaults[name]);
    const result = distribution(fn, this.bits, parameters, checkShape(fn, shape ?? []), dtype);
    return shape === undefined ? result.get() : result;
  }
}

/**
 * A random generator. One seed gives the same values on every platform and in every release, though not
 * NumPy's. With no seed, each generator differs. Not for secrets. Throws unless the seed is a whole number.
 *
 * @example
 * nd.rng(42).random([100, 3]);
 */
export function rng(seed: number = Math.floor(Math.random() * 2 ** 53)): Rng {
  return new Rng(checkInteger('rng', 'seed', seed));
}
