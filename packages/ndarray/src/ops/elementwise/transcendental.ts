// Roots, exponentials and trigonometry. Angles are in radians, and an input outside the domain gives NaN.
import { binary, unary } from './define.js';
import type { BinaryFunction, UnaryFunction } from './types.js';

/**
 * The square roots.
 * @example nd.sqrt([4, 9]); // [2, 3]
 */
export const sqrt: UnaryFunction<'float'> = unary('sqrt');

/**
 * The cube roots.
 * @example nd.cbrt([8, -27]); // [2, -3]
 */
export const cbrt: UnaryFunction<'float'> = unary('cbrt');

/**
 * e to the power of each element.
 * @example nd.exp([0, 1]); // [1, 2.718…]
 */
export const exp: UnaryFunction<'float'> = unary('exp');

/**
 * 2 to the power of each element.
 * @example nd.exp2([3, -1]); // [8, 0.5]
 */
export const exp2: UnaryFunction<'float'> = unary('exp2');

/**
 * `exp(a) - 1`, accurate near 0.
 * @example nd.expm1([1e-20]); // [1e-20]
 */
export const expm1: UnaryFunction<'float'> = unary('expm1');

/**
 * The natural logarithms.
 * @example nd.log([1, 0]); // [0, -Infinity]
 */
export const log: UnaryFunction<'float'> = unary('log');

/**
 * The logarithms to base 2.
 * @example nd.log2([8]); // [3]
 */
export const log2: UnaryFunction<'float'> = unary('log2');

/**
 * The logarithms to base 10.
 * @example nd.log10([100]); // [2]
 */
export const log10: UnaryFunction<'float'> = unary('log10');

/**
 * `log(1 + a)`, accurate near 0.
 * @example nd.log1p([1e-20]); // [1e-20]
 */
export const log1p: UnaryFunction<'float'> = unary('log1p');

/**
 * `log(exp(a) + exp(b))`, with no overflow on the way.
 * @example nd.logaddexp([1000], 0); // [1000]
 */
export const logaddexp: BinaryFunction<'float'> = binary('logaddexp');

/**
 * The sines of angles in radians.
 * @example nd.sin([Math.PI / 2]); // [1]
 */
export const sin: UnaryFunction<'float'> = unary('sin');

/**
 * The cosines of angles in radians.
 * @example nd.cos([Math.PI]); // [-1]
 */
export const cos: UnaryFunction<'float'> = unary('cos');

/**
 * The tangents of angles in radians.
 * @example nd.tan([1]); // [1.557…]
 */
export const tan: UnaryFunction<'float'> = unary('tan');

/**
 * The inverse sines, from -π/2 to π/2.
 * @example nd.arcsin([1]); // [1.570…]
 */
export const arcsin: UnaryFunction<'float'> = unary('arcsin');

/**
 * The inverse cosines, from 0 to π.
 * @example nd.arccos([-1]); // [3.141…]
 */
export const arccos: UnaryFunction<'float'> = unary('arccos');

/**
 * The inverse tangents, from -π/2 to π/2.
 * @example nd.arctan([1]); // [0.785…]
 */
export const arctan: UnaryFunction<'float'> = unary('arctan');

/**
 * The angle of the point with y = `a` and x = `b`, from -π to π.
 * @example nd.arctan2([0], [-1]); // [3.141…]
 */
export const arctan2: BinaryFunction<'float'> = binary('arctan2');

/**
 * `sqrt(a² + b²)`, with no overflow on the way.
 * @example nd.hypot([3], [4]); // [5]
 */
export const hypot: BinaryFunction<'float'> = binary('hypot');

/**
 * The hyperbolic sines.
 * @example nd.sinh([1]); // [1.175…]
 */
export const sinh: UnaryFunction<'float'> = unary('sinh');

/**
 * The hyperbolic cosines.
 * @example nd.cosh([1]); // [1.543…]
 */
export const cosh: UnaryFunction<'float'> = unary('cosh');

/**
 * The hyperbolic tangents.
 * @example nd.tanh([1]); // [0.761…]
 */
export const tanh: UnaryFunction<'float'> = unary('tanh');

/**
 * The inverse hyperbolic sines.
 * @example nd.arcsinh([1]); // [0.881…]
 */
export const arcsinh: UnaryFunction<'float'> = unary('arcsinh');

/**
 * The inverse hyperbolic cosines.
 * @example nd.arccosh([1]); // [0]
 */
export const arccosh: UnaryFunction<'float'> = unary('arccosh');

/**
 * The inverse hyperbolic tangents.
 * @example nd.arctanh([1]); // [Infinity]
 */
export const arctanh: UnaryFunction<'float'> = unary('arctanh');

/**
 * Degrees as radians.
 * @example nd.deg2rad([180]); // [3.141…]
 */
export const deg2rad: UnaryFunction<'float'> = unary('deg2rad');

/**
 * Radians as degrees.
 * @example nd.rad2deg([Math.PI]); // [180]
 */
export const rad2deg: UnaryFunction<'float'> = unary('rad2deg');
