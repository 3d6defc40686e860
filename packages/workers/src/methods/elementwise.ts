import type {
  ArrayInput,
  DTypeOf,
  Fusable,
  Fused,
  elementwise as inline,
  NDArray,
  RULES,
  Rule,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

type Inline = typeof inline;
type Target = NDArray | undefined;
type Options<Out extends Target> = inline.OutOptions<Out> & JobOptions;
type Result<D, Out, A, B = 0, C = 0> = Promise<inline.ElementwiseResult<D, NoInfer<Out>, A, B, C>>;

/** An elementwise function of one operand, on the pool. */
export type UnaryJob<R extends Rule> = <A extends ArrayInput, Out extends Target = undefined>(
  a: A,
  options?: Options<Out>,
) => Result<inline.ResultDType<R, A>, Out, A>;

/** An elementwise function of two operands, on the pool. */
export type BinaryJob<R extends Rule> = <
  A extends ArrayInput,
  B extends ArrayInput,
  Out extends Target = undefined,
>(
  a: A,
  b: B,
  options?: Options<Out>,
) => Result<inline.ResultDType<R, A, B>, Out, A, B>;

type TableName = Exclude<keyof Inline & keyof typeof RULES, keyof OtherMethods>;

type TableMethods = {
  [Name in TableName]: Parameters<Inline[Name]>['length'] extends 1 | 2
    ? UnaryJob<(typeof RULES)[Name]>
    : BinaryJob<(typeof RULES)[Name]>;
};

interface OtherMethods {
  /**
   * Calls a function that `nd.fuse` made, with the same bits. The function itself runs on this thread, so it may
   * use the variables around it.
   *
   * @example
   * await pool.evaluate(nd.fuse((a, b) => a.multiply(b).add(1)), [nd.ones([3]), nd.ones([3])]);
   */
  evaluate<F extends Fusable, Out extends Target = undefined>(
    f: Pick<Fused<F>, keyof Fused<Fusable>>,
    args: Readonly<Parameters<NoInfer<F>>>,
    options?: Options<Out>,
  ): Promise<NoInfer<Out extends NDArray ? Out : ReturnType<F>>>;
  /** `nd.where`, with the same bits. */
  where<C extends ArrayInput, A extends ArrayInput, B extends ArrayInput, Out extends Target = undefined>(
    condition: C,
    a: A,
    b: B,
    options?: Options<Out>,
  ): Result<inline.CommonDType<A, B>, Out, C, A, B>;
  /** `nd.clip`, with the same bits. */
  clip<
    A extends ArrayInput,
    Min extends ArrayInput | null,
    Max extends ArrayInput | null = null,
    Out extends Target = undefined,
  >(
    a: A,
    min: Min,
    max?: Max,
    options?: Options<Out>,
  ): Promise<inline.ClipResult<A, Min, NoInfer<Max>, NoInfer<Out>>>;
  /** `nd.round`, with the same bits. */
  round<A extends ArrayInput, Out extends Target = undefined>(
    a: A,
    options?: inline.RoundOptions<Out> & JobOptions,
  ): Result<DTypeOf<A>, Out, A>;
  /** `nd.nanToNum`, with the same bits. */
  nanToNum<A extends ArrayInput, Out extends Target = undefined>(
    a: A,
    options?: inline.NanToNumOptions<Out> & JobOptions,
  ): Result<DTypeOf<A>, Out, A>;
  /** `nd.isclose`, with the same result. */
  isclose<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: inline.CloseOptions & JobOptions,
  ): Result<'bool', undefined, A, B>;
  /** `nd.allclose`, with the same result. */
  allclose(a: ArrayInput, b: ArrayInput, options?: inline.CloseOptions & JobOptions): Promise<boolean>;
  /** `nd.arrayEqual`, with the same result. */
  arrayEqual(a: ArrayInput, b: ArrayInput, options?: inline.EqualOptions & JobOptions): Promise<boolean>;
}

/** Every function of `ndshare` that maps elements to elements, with the same arguments and the same bits. */
export interface ElementwiseMethods extends TableMethods, OtherMethods {}
