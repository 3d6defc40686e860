// Arithmetic. Integers wrap on overflow, as in NumPy.
import { binary, unary } from './define.js';
import type { BinaryFunction, UnaryFunction } from './types.js';

/**
 * The sums. For bools, `or`.
 * @example nd.add([1, 2], 10); // [11, 12]
 */
export const add: BinaryFunction<'same'> = binary('add');

/**
 * The differences. Throws on two bool operands.
 * @example nd.subtract([1, 2], 10); // [-9, -8]
 */
export const subtract: BinaryFunction<'same'> = binary('subtract');

/**
 * The products. For bools, `and`.
 * @example nd.multiply([1, 2], 10); // [10, 20]
 */
export const multiply: BinaryFunction<'same'> = binary('multiply');

/**
 * The quotients. Integers give float64.
 * @example nd.divide([1, 2], 4); // [0.25, 0.5]
 */
export const divide: BinaryFunction<'divide'> = binary('divide');

/**
 * The quotients, rounded down. An integer divided by 0 gives 0.
 * @example nd.floorDivide([7, -7], 2); // [3, -4]
 */
export const floorDivide: BinaryFunction<'number'> = binary('floorDivide');

/**
 * The remainders, with the divisor's sign. An integer modulo 0 gives 0.
 * @example nd.mod([7, -7], 3); // [1, 2]
 */
export const mod: BinaryFunction<'number'> = binary('mod');

/**
 * The remainders, with the dividend's sign, as from `%`.
 * @example nd.fmod([7, -7], 3); // [1, -1]
 */
export const fmod: BinaryFunction<'number'> = binary('fmod');

/**
 * `a` to the power `b`. Throws on a negative exponent when both are integers.
 * @example nd.power([2, 3], 2); // [4, 9]
 */
export const power: BinaryFunction<'number'> = binary('power');

/**
 * The elements with their signs flipped. Throws on bools.
 * @example nd.negative([1, -2]); // [-1, 2]
 */
export const negative: UnaryFunction<'same'> = unary('negative');

/**
 * The elements as they are, in a new array or in `out`. Throws on bools.
 * @example nd.positive([1, -2]); // [1, -2]
 */
export const positive: UnaryFunction<'same'> = unary('positive');

/**
 * The absolute values.
 * @example nd.abs([1, -2]); // [1, 2]
 */
export const abs: UnaryFunction<'same'> = unary('abs');

/**
 * -1, 0, 1 or NaN. Throws on bools.
 * @example nd.sign([-5, 0, 5]); // [-1, 0, 1]
 */
export const sign: UnaryFunction<'same'> = unary('sign');

/**
 * Each element times itself.
 * @example nd.square([2, -3]); // [4, 9]
 */
export const square: UnaryFunction<'number'> = unary('square');

/**
 * 1 divided by each element, in its own dtype.
 * @example nd.reciprocal([2, 4]); // [0.5, 0.25]
 */
export const reciprocal: UnaryFunction<'number'> = unary('reciprocal');

/**
 * The size of `a` with the sign of `b`.
 * @example nd.copysign([1, 2], -1); // [-1, -2]
 */
export const copysign: BinaryFunction<'float'> = binary('copysign');

/**
 * The next float after `a` in the direction of `b`.
 * @example nd.nextafter([1], 2); // [1.0000000000000002]
 */
export const nextafter: BinaryFunction<'float'> = binary('nextafter');

/**
 * The smaller of each pair, or NaN if either is NaN.
 * @example nd.minimum([1, 5], 3); // [1, 3]
 */
export const minimum: BinaryFunction<'same'> = binary('minimum');

/**
 * The larger of each pair, or NaN if either is NaN.
 * @example nd.maximum([1, 5], 3); // [3, 5]
 */
export const maximum: BinaryFunction<'same'> = binary('maximum');

/**
 * Like `minimum`, but a number wins over NaN.
 * @example nd.fmin([1, NaN], 3); // [1, 3]
 */
export const fmin: BinaryFunction<'same'> = binary('fmin');

/**
 * Like `maximum`, but a number wins over NaN.
 * @example nd.fmax([5, NaN], 3); // [5, 3]
 */
export const fmax: BinaryFunction<'same'> = binary('fmax');

/**
 * The elements rounded down.
 * @example nd.floor([1.5, -1.5]); // [1, -2]
 */
export const floor: UnaryFunction<'same'> = unary('floor');

/**
 * The elements rounded up.
 * @example nd.ceil([1.5, -1.5]); // [2, -1]
 */
export const ceil: UnaryFunction<'same'> = unary('ceil');

/**
 * The elements rounded towards zero.
 * @example nd.trunc([1.5, -1.5]); // [1, -1]
 */
export const trunc: UnaryFunction<'same'> = unary('trunc');

/**
 * The nearest whole numbers, as floats. Halves go to the even one.
 * @example nd.rint([0.5, 1.5]); // [0, 2]
 */
export const rint: UnaryFunction<'float'> = unary('rint');
