// Comparisons, tests, and logical and bitwise operations.
import { binary, unary } from './define.js';
import type { BinaryFunction, UnaryFunction } from './types.js';

/**
 * Whether `a === b`. NaN equals nothing.
 * @example nd.equal([1, 2], 2); // [false, true]
 */
export const equal: BinaryFunction<'compare'> = binary('equal');

/**
 * Whether `a !== b`.
 * @example nd.notEqual([1, 2], 2); // [true, false]
 */
export const notEqual: BinaryFunction<'compare'> = binary('notEqual');

/**
 * Whether `a < b`.
 * @example nd.less([1, 2], 2); // [true, false]
 */
export const less: BinaryFunction<'compare'> = binary('less');

/**
 * Whether `a <= b`.
 * @example nd.lessEqual([2, 3], 2); // [true, false]
 */
export const lessEqual: BinaryFunction<'compare'> = binary('lessEqual');

/**
 * Whether `a > b`.
 * @example nd.greater([2, 3], 2); // [false, true]
 */
export const greater: BinaryFunction<'compare'> = binary('greater');

/**
 * Whether `a >= b`.
 * @example nd.greaterEqual([1, 2], 2); // [false, true]
 */
export const greaterEqual: BinaryFunction<'compare'> = binary('greaterEqual');

/**
 * Whether each element is NaN.
 * @example nd.isnan([1, NaN]); // [false, true]
 */
export const isnan: UnaryFunction<'test'> = unary('isnan');

/**
 * Whether each element is Infinity or -Infinity.
 * @example nd.isinf([NaN, -Infinity]); // [false, true]
 */
export const isinf: UnaryFunction<'test'> = unary('isinf');

/**
 * Whether each element is neither NaN nor infinite.
 * @example nd.isfinite([1, NaN]); // [true, false]
 */
export const isfinite: UnaryFunction<'test'> = unary('isfinite');

/**
 * Whether each element is negative or -0. NaN gives false.
 * @example nd.signbit([0, -0]); // [false, true]
 */
export const signbit: UnaryFunction<'test'> = unary('signbit');

/**
 * Whether both are non-zero.
 * @example nd.logicalAnd([0, 2], 1); // [false, true]
 */
export const logicalAnd: BinaryFunction<'logical'> = binary('logicalAnd');

/**
 * Whether either is non-zero.
 * @example nd.logicalOr([0, 2], 0); // [false, true]
 */
export const logicalOr: BinaryFunction<'logical'> = binary('logicalOr');

/**
 * Whether just one is non-zero.
 * @example nd.logicalXor([0, 2], 1); // [true, false]
 */
export const logicalXor: BinaryFunction<'logical'> = binary('logicalXor');

/**
 * Whether each element is zero.
 * @example nd.logicalNot([0, 2]); // [true, false]
 */
export const logicalNot: UnaryFunction<'logical'> = unary('logicalNot');

/**
 * `a & b`. Throws on floats.
 * @example nd.bitwiseAnd(Int32Array.of(6), 3); // [2]
 */
export const bitwiseAnd: BinaryFunction<'same'> = binary('bitwiseAnd');

/**
 * `a | b`. Throws on floats.
 * @example nd.bitwiseOr(Int32Array.of(6), 3); // [7]
 */
export const bitwiseOr: BinaryFunction<'same'> = binary('bitwiseOr');

/**
 * `a ^ b`. Throws on floats.
 * @example nd.bitwiseXor(Int32Array.of(6), 3); // [5]
 */
export const bitwiseXor: BinaryFunction<'same'> = binary('bitwiseXor');

/**
 * `~a`; for bools, `not`. Throws on floats.
 * @example nd.invert(Uint8Array.of(1)); // [254]
 */
export const invert: UnaryFunction<'same'> = unary('invert');

/**
 * `a << b`. A count beyond the width shifts every bit out. Throws on floats.
 * @example nd.leftShift(Int32Array.of(1), 3); // [8]
 */
export const leftShift: BinaryFunction<'number'> = binary('leftShift');

/**
 * `a >> b`, keeping the sign. Throws on floats.
 * @example nd.rightShift(Int32Array.of(-8), 2); // [-2]
 */
export const rightShift: BinaryFunction<'number'> = binary('rightShift');
