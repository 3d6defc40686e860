// The common functions as methods of NDArray, so that calls chain. Their types go through `this`
// and never name the class's own dtype parameter, which keeps NDArray covariant in it.

import type { DTypeOf } from '../../core/convert.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import type { Rule } from '../../core/promote.js';
import { installMethods } from '../install.js';
import * as arithmetic from './arithmetic.js';
import { type ClipResult, clip } from './choose.js';
import * as logic from './logic.js';
import { type RoundOptions, round } from './round.js';
import { exp, log, sqrt } from './transcendental.js';
import type { ElementwiseResult, OutOptions, ResultDType } from './types.js';

/** An elementwise function of one operand, as a method. */
type UnaryMethod<R extends Rule> = <A extends NDArray, Out extends NDArray | undefined = undefined>(
  this: A,
  options?: OutOptions<Out>,
) => ElementwiseResult<ResultDType<R, A>, NoInfer<Out>, A>;

/** An elementwise function of two operands, as a method of the first. */
type BinaryMethod<R extends Rule> = <
  A extends NDArray,
  B extends ArrayInput,
  Out extends NDArray | undefined = undefined,
>(
  this: A,
  b: B,
  options?: OutOptions<Out>,
) => ElementwiseResult<ResultDType<R, A, B>, NoInfer<Out>, A>;

declare module '../../core/ndarray.js' {
  interface NDArray<D> {
    /** `nd.add(this, b)`. */
    add: BinaryMethod<'same'>;
    /** `nd.subtract(this, b)`. */
    subtract: BinaryMethod<'same'>;
    /** `nd.multiply(this, b)`. */
    multiply: BinaryMethod<'same'>;
    /** `nd.divide(this, b)`. */
    divide: BinaryMethod<'divide'>;
    /** `nd.floorDivide(this, b)`. */
    floorDivide: BinaryMethod<'number'>;
    /** `nd.mod(this, b)`. */
    mod: BinaryMethod<'number'>;
    /** `nd.power(this, b)`. */
    power: BinaryMethod<'number'>;
    /** `nd.negative(this)`. */
    negative: UnaryMethod<'same'>;
    /** `nd.abs(this)`. */
    abs: UnaryMethod<'same'>;
    /** `nd.square(this)`. */
    square: UnaryMethod<'number'>;
    /** `nd.minimum(this, b)`. */
    minimum: BinaryMethod<'same'>;
    /** `nd.maximum(this, b)`. */
    maximum: BinaryMethod<'same'>;
    /** `nd.floor(this)`. */
    floor: UnaryMethod<'same'>;
    /** `nd.ceil(this)`. */
    ceil: UnaryMethod<'same'>;
    /** `nd.sqrt(this)`. */
    sqrt: UnaryMethod<'float'>;
    /** `nd.exp(this)`. */
    exp: UnaryMethod<'float'>;
    /** `nd.log(this)`. */
    log: UnaryMethod<'float'>;
    /** `nd.equal(this, b)`. */
    equal: BinaryMethod<'compare'>;
    /** `nd.notEqual(this, b)`. */
    notEqual: BinaryMethod<'compare'>;
    /** `nd.less(this, b)`. */
    less: BinaryMethod<'compare'>;
    /** `nd.lessEqual(this, b)`. */
    lessEqual: BinaryMethod<'compare'>;
    /** `nd.greater(this, b)`. */
    greater: BinaryMethod<'compare'>;
    /** `nd.greaterEqual(this, b)`. */
    greaterEqual: BinaryMethod<'compare'>;
    /** `nd.logicalAnd(this, b)`. */
    logicalAnd: BinaryMethod<'logical'>;
    /** `nd.logicalOr(this, b)`. */
    logicalOr: BinaryMethod<'logical'>;
    /** `nd.logicalNot(this)`. */
    logicalNot: UnaryMethod<'logical'>;
    /** `nd.clip(this, min, max)`. */
    clip<
      A extends NDArray,
      Min extends ArrayInput | null,
      Max extends ArrayInput | null = null,
      Out extends NDArray | undefined = undefined,
    >(
      this: A,
      min: Min,
      max?: Max,
      options?: OutOptions<Out>,
    ): ClipResult<A, Min, NoInfer<Max>, NoInfer<Out>>;
    /** `nd.round(this)`. */
    round<A extends NDArray, Out extends NDArray | undefined = undefined>(
      this: A,
      options?: RoundOptions<Out>,
    ): ElementwiseResult<DTypeOf<A>, NoInfer<Out>, A>;
  }
}

installMethods(arithmetic, ['add', 'subtract', 'multiply', 'divide', 'floorDivide', 'mod', 'power']);
installMethods(arithmetic, ['minimum', 'maximum', 'negative', 'abs', 'square', 'floor', 'ceil']);
installMethods(logic, ['equal', 'notEqual', 'less', 'lessEqual', 'greater', 'greaterEqual']);
installMethods(logic, ['logicalAnd', 'logicalOr', 'logicalNot']);
installMethods({ clip, round, sqrt, exp, log });
