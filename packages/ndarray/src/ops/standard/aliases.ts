// The Array API standard's names for functions that NumPy has under two.
import * as elementwise from '../elementwise/index.js';
import { transpose } from '../shape/forms.js';
import { concatenate } from '../shape/join.js';

/**
 * The standard's name for `arccos`.
 * @example nd.acos([1]); // [0]
 */
export const acos: typeof elementwise.arccos = elementwise.arccos;

/**
 * The standard's name for `arccosh`.
 * @example nd.acosh([1]); // [0]
 */
export const acosh: typeof elementwise.arccosh = elementwise.arccosh;

/**
 * The standard's name for `arcsin`.
 * @example nd.asin([0]); // [0]
 */
export const asin: typeof elementwise.arcsin = elementwise.arcsin;

/**
 * The standard's name for `arcsinh`.
 * @example nd.asinh([0]); // [0]
 */
export const asinh: typeof elementwise.arcsinh = elementwise.arcsinh;

/**
 * The standard's name for `arctan`.
 * @example nd.atan([0]); // [0]
 */
export const atan: typeof elementwise.arctan = elementwise.arctan;

/**
 * The standard's name for `arctan2`.
 * @example nd.atan2([0], [1]); // [0]
 */
export const atan2: typeof elementwise.arctan2 = elementwise.arctan2;

/**
 * The standard's name for `arctanh`.
 * @example nd.atanh([0]); // [0]
 */
export const atanh: typeof elementwise.arctanh = elementwise.arctanh;

/**
 * The standard's name for `power`.
 * @example nd.pow([2, 3], 2); // [4, 9]
 */
export const pow: typeof elementwise.power = elementwise.power;

/**
 * The standard's name for `mod`.
 * @example nd.remainder([7, -7], 3); // [1, 2]
 */
export const remainder: typeof elementwise.mod = elementwise.mod;

/**
 * The standard's name for `invert`.
 * @example nd.bitwiseInvert(Uint8Array.of(1)); // [254]
 */
export const bitwiseInvert: typeof elementwise.invert = elementwise.invert;

/**
 * The standard's name for `leftShift`.
 * @example nd.bitwiseLeftShift(Int32Array.of(1), 3); // [8]
 */
export const bitwiseLeftShift: typeof elementwise.leftShift = elementwise.leftShift;

/**
 * The standard's name for `rightShift`.
 * @example nd.bitwiseRightShift(Int32Array.of(8), 3); // [1]
 */
export const bitwiseRightShift: typeof elementwise.rightShift = elementwise.rightShift;

/**
 * The standard's name for `concatenate`.
 * @example nd.concat([[1], [2, 3]]); // [1, 2, 3]
 */
export const concat: typeof concatenate = concatenate;

/**
 * The standard's name for `transpose`.
 * @example nd.permuteDims([[1, 2]], [1, 0]); // [[1], [2]]
 */
export const permuteDims: typeof transpose = transpose;
