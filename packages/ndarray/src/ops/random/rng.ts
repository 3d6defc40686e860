import { checkInteger } from '../../core/checks.js';
import type { DType, Scalar } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import { RandomBits } from '../../core/random.js';
import { checkShape, type Shape } from '../../core/shape.js';
import { type DTypeOptions, dtypeOption } from '../creation/filled.js';
import { type Distribution, drawIntegers, drawNormal, drawUniform } from './distributions.js';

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

const isNumeric = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint';

/**
 * A stream of random numbers, made by `rng`. A distribution takes NumPy's arguments in NumPy's order,
 * or a shape and options. With no shape it gives one value.
 */
export class Rng {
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
  random(shape?: number | Shape, options?: DTypeOptions): NDArray | Scalar {
    if (shape === undefined && options === undefined) return this.bits.float64();
    return this.draw('random', drawUniform, 'float64', { low: 0, high: 1 }, [0, 1, shape, options]);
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

  private draw(
    fn: string,
    distribution: Distribution,
    fallback: DType,
    defaults: Record<string, number | undefined>,
    args: unknown[],
  ): NDArray | Scalar {
    const positional = isNumeric(args[1]);
    const [shape, options] = args.slice(positional ? 2 : 0) as [Shape?, Record<string, unknown>?];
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
