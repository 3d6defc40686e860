// No options parameter takes a number, a string, a boolean or an array. The list comes from the exports.
import * as nd from 'ndshare';
import type * as io from 'ndshare/io';
import type * as workers from 'ndshare/workers';
import { expectTypeOf } from 'vitest';

/** The parameter lists of up to four overloads, or of a constructor. */
type Lists<F> = F extends {
  (...args: infer A): unknown;
  (...args: infer B): unknown;
  (...args: infer C): unknown;
  (...args: infer D): unknown;
}
  ? A | B | C | D
  : F extends new (
        ...args: infer A
      ) => unknown
    ? A
    : never;

type Takes<Parameter, Value> = Value extends Parameter ? true : never;

/** Whether a parameter takes both `{}`, as options do, and a stray value. `unknown` is meant to. */
type IsLoose<Parameter> = unknown extends Parameter
  ? never
  : Takes<Parameter, Record<never, never>> & Takes<Parameter, 0 | 'float32' | true | number[]>;

type HasLoose<List> = List extends unknown[] ? { [I in keyof List]-?: IsLoose<List[I]> }[number] : never;

/** The names of the functions in `Owner` with such a parameter. */
type Loose<Owner> = Owner extends unknown
  ? { [Name in keyof Owner]-?: true extends HasLoose<Lists<Owner[Name]>> ? Name : never }[keyof Owner]
  : never;

/** The instances of a module's classes, and what its functions return. */
type Products<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: never) => infer Result
    ? Exclude<Extract<Awaited<Result>, object>, readonly unknown[] | Generator>
    : Module[Name] extends { prototype: infer Instance }
      ? Instance
      : never;
}[keyof Module];

type Everything<Module> = Module | Products<Module>;

expectTypeOf<Loose<Everything<typeof nd>>>().toEqualTypeOf<never>();
expectTypeOf<Loose<Everything<typeof io>>>().toEqualTypeOf<never>();
expectTypeOf<Loose<Everything<typeof workers>>>().toEqualTypeOf<never>();

// One `any` among the products would hide them all.
expectTypeOf<Products<typeof nd> | Products<typeof io> | Products<typeof workers>>().not.toBeAny();

// The search finds the fault in each kind of place.
type Faulty = nd.ReduceOptions & Record<never, never>;
declare class Control {
  constructor(options?: Faulty);
  method(options?: Faulty): void;
  sound(count: number, options?: nd.ReduceOptions): void;
}
interface Controls {
  Control: typeof Control;
  overloaded(options: Faulty): void;
  overloaded(a: number, b: number): void;
  open(...args: [path: string] | [path: string, options?: Faulty]): Promise<{ read(options: Faulty): void }>;
}
expectTypeOf<Loose<Everything<Controls>>>().toEqualTypeOf<
  'Control' | 'method' | 'overloaded' | 'open' | 'read'
>();

// NumPy's positional arguments, where the options' type is inferred.
const a = nd.zeros([2, 3]);
// @ts-expect-error The axis is an option.
a.sum(0);
// @ts-expect-error So are several axes.
a.mean([0, 1]);
// @ts-expect-error So is the order of a norm.
nd.norm(a, 'fro');
// @ts-expect-error So is a flag.
nd.unique(a, true);
// @ts-expect-error So is the number of bins.
nd.histogram(a, 10);
// @ts-expect-error So are weights.
nd.bincount([1], a);
// @ts-expect-error So is the order of a difference.
nd.diff(a, 2);
// @ts-expect-error So is a quantile's axis.
nd.quantile(a, 0.5, 0);
