import {
  type ArrayInput,
  allclosePlan,
  arrayEqualPlan,
  type DTypeOf,
  elementwise as inline,
  type NDArray,
  operationOf,
  prepareCall,
  prepareClip,
  prepareIsclose,
  prepareNanToNum,
  prepareRound,
  prepareWhere,
  type RULES,
  type Rule,
  type Work,
  workPlan,
} from '../../../ndarray/src/internal.js';
import type { Drive } from '../driver.js';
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

export function elementwiseMethods(drive: Drive): ElementwiseMethods {
  const methods: Record<string, unknown> = {
    allclose: (a, b, options) => drive('allclose', options, (rest) => allclosePlan(a, b, rest)),
    arrayEqual: (a, b, options) => drive('arrayEqual', options, (rest) => arrayEqualPlan(a, b, rest)),
  } satisfies Partial<OtherMethods>;
  const add = (
    name: string,
    arity: number,
    prepare: (inputs: ArrayInput[], options?: object) => Work,
  ): void => {
    methods[name] = (...args: ArrayInput[]): Promise<unknown> => {
      const inputs = Array.from({ length: arity }, (_, i) => args[i]);
      return drive(name, args[arity] as object | undefined, (rest) => workPlan(prepare(inputs, rest)));
    };
  };
  for (const fn of Object.values(inline)) {
    const operation = operationOf(fn);
    if (operation)
      add(operation.name, operation.arity, (inputs, rest) => prepareCall(operation.name, inputs, rest));
  }
  add('where', 3, ([condition, a, b], rest) => prepareWhere(condition, a, b, rest));
  add('clip', 3, ([a, min, max], rest) => prepareClip(a, min, max, rest));
  add('round', 1, ([a], rest) => prepareRound(a, rest));
  add('nanToNum', 1, ([a], rest) => prepareNanToNum(a, rest));
  add('isclose', 2, ([a, b], rest) => prepareIsclose('isclose', a, b, rest));
  return methods as unknown as ElementwiseMethods;
}
