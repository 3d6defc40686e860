// Questions about dtypes. None reads an element, so a fused function may ask them of its arrays.
import { checkChoice, checkNoMore, checkOptions, show } from '../../core/checks.js';
import { type DTypeOf, toNDArray } from '../../core/convert.js';
import {
  checkDType,
  DTYPE_NAMES,
  DTYPES,
  type DType,
  dtypeOfData,
  integerBounds,
  isBigDType,
  isFloat,
  isScalar,
  type Scalar,
} from '../../core/dtype.js';
import { type ArrayInput, createArray, isNDArray, type NDArray } from '../../core/ndarray.js';
import { CASTINGS, type Casting, castAllowed } from '../../core/promote.js';
import { commonDType } from '../elementwise/operands.js';
import type { CommonDType } from '../elementwise/types.js';

export type { Casting };

/** A dtype, or an array that has it. */
export type DTypeSource = DType | Exclude<ArrayInput, Scalar>;

type Named<T> = T extends DType ? T : DTypeOf<T>;
type AsOperand<T> = T extends DType ? NDArray<T> : T;

/** The limits of a float dtype. */
export interface FloatInfo<D extends DType = 'float32' | 'float64'> {
  dtype: D;
  bits: number;
  /** The gap from 1 to the next float above it, which is 2 to the power `machep`. */
  eps: number;
  machep: number;
  /** The gap from 1 to the next float below it, which is 2 to the power `negep`. */
  epsneg: number;
  negep: number;
  /** The largest and the most negative finite values. */
  max: number;
  min: number;
  /** The least positive value with full precision, which is 2 to the power `minexp`. `tiny` is the same. */
  smallestNormal: number;
  tiny: number;
  minexp: number;
  /** The least power of 2 that overflows. */
  maxexp: number;
  smallestSubnormal: number;
  /** How many decimal digits are always kept, and 10 to the minus that. */
  precision: number;
  resolution: number;
  /** How many bits the fraction has, and the exponent. `iexp` is the same as `nexp`. */
  nmant: number;
  nexp: number;
  iexp: number;
}

/** The limits of an integer dtype. For 64 bits they are bigints. */
export interface IntegerInfo<D extends DType = Exclude<DType, 'bool' | 'float32' | 'float64'>> {
  dtype: D;
  bits: number;
  min: Scalar<D>;
  max: Scalar<D>;
}

/** A group of dtypes, by the standard's name for it. */
export type DTypeKind =
  'signed integer' | 'unsigned integer' | 'integral' | 'real floating' | 'complex floating' | 'numeric';

const KINDS: Record<DTypeKind, readonly string[]> = {
  'signed integer': ['int'],
  'unsigned integer': ['uint'],
  integral: ['int', 'uint'],
  'real floating': ['float'],
  'complex floating': [],
  numeric: ['int', 'uint', 'float'],
};
const KIND_NAMES = [...Object.keys(KINDS), ...DTYPE_NAMES];

const FORMATS = {
  float32: { nmant: 23, nexp: 8, precision: 6, resolution: Math.fround(1e-6) },
  float64: { nmant: 52, nexp: 11, precision: 15, resolution: 1e-15 },
};

function dtypeOf(fn: string, source: unknown): DType {
  if (typeof source !== 'object' || source === null) return checkDType(fn, source as DType);
  return isNDArray(source)
    ? source.dtype
    : (dtypeOfData(source) ?? toNDArray(fn, source as ArrayInput).dtype);
}

/**
 * The limits of a float dtype, or of an array's. Throws on any other dtype.
 *
 * @example
 * nd.finfo('float32').eps; // 2 ** -23
 */
export function finfo<T extends DTypeSource>(dtype: T): FloatInfo<Extract<Named<T>, 'float32' | 'float64'>>;
export function finfo(source: DTypeSource, ...surplus: unknown[]): FloatInfo {
  checkNoMore('finfo', surplus);
  const dtype = dtypeOf('finfo', source);
  if (!isFloat(dtype))
    throw new TypeError(`finfo: dtype is ${show(dtype)}; use a float dtype, or iinfo for integers`);
  const { nmant, nexp } = FORMATS[dtype];
  const maxexp = 2 ** (nexp - 1);
  const [eps, tiny] = [2 ** -nmant, 2 ** (2 - maxexp)];
  const max = (2 - eps) * 2 ** (maxexp - 1);
  return {
    ...{
      dtype,
      bits: 1 + nexp + nmant,
      eps,
      machep: -nmant,
      epsneg: eps / 2,
      negep: -nmant - 1,
      max,
      min: -max,
    },
    ...{ smallestNormal: tiny, tiny, minexp: 2 - maxexp, maxexp, smallestSubnormal: tiny * eps },
    ...{ ...FORMATS[dtype], iexp: nexp },
  };
}

/**
 * The limits of an integer dtype, or of an array's. Throws on any other dtype.
 *
 * @example
 * nd.iinfo('int8'); // { dtype: 'int8', bits: 8, min: -128, max: 127 }
 */
export function iinfo<T extends DTypeSource>(
  dtype: T,
): IntegerInfo<Exclude<Named<T>, 'bool' | 'float32' | 'float64'>>;
export function iinfo(source: DTypeSource, ...surplus: unknown[]): IntegerInfo<DType> {
  checkNoMore('iinfo', surplus);
  const dtype = dtypeOf('iinfo', source);
  if (isFloat(dtype) || dtype === 'bool')
    throw new TypeError(`iinfo: dtype is ${show(dtype)}; use an integer dtype, or finfo for floats`);
  const { min, end } = integerBounds(dtype);
  const bits = 8 * DTYPES[dtype].bytes;
  return isBigDType(dtype)
    ? { dtype, bits, min: BigInt(min), max: BigInt(end) - 1n }
    : { dtype, bits, min, max: end - 1 };
}

/**
 * The dtype that dtypes, arrays and scalars promote to, as they do in `add`. Throws if there are none.
 *
 * @example
 * nd.resultType('int8', 'uint8'); // 'int16'
 * nd.resultType('float32', 0.5); // 'float32'
 */
export function resultType<A extends DType | ArrayInput, B extends DType | ArrayInput = A>(
  a: A,
  b?: B,
): CommonDType<AsOperand<A>, AsOperand<B>>;
export function resultType(...operands: (DType | ArrayInput)[]): DType;
export function resultType(...operands: (DType | ArrayInput)[]): DType {
  if (operands.length === 0)
    throw new TypeError('resultType: got no arguments; pass dtypes, arrays or scalars');
  return commonDType(operands.map((x) => (isScalar(x) ? x : createArray(dtypeOf('resultType', x), [0]))));
}

/**
 * Whether NumPy's rule `casting` lets a dtype, or an array's, be converted to another. The default, 'safe', allows
 * what promotion does. Throws on a scalar.
 *
 * @example
 * nd.canCast('int32', 'float32'); // false
 * nd.canCast('int32', 'float32', { casting: 'same_kind' }); // true
 */
export function canCast(from: DTypeSource, to: DType, options?: { casting?: Casting }): boolean {
  checkOptions('canCast', options, ['casting']);
  const casting = checkChoice('canCast', 'casting', options?.casting ?? 'safe', CASTINGS);
  return castAllowed(dtypeOf('canCast', from), checkDType('canCast', to), casting);
}

/**
 * Whether a dtype is of a kind, or is another dtype; or with a list, any of them. Throws on an unknown name.
 *
 * @example
 * nd.isdtype('uint8', 'integral'); // true
 * nd.isdtype('uint8', ['bool', 'real floating']); // false
 */
export function isdtype(dtype: DType, kind: DType | DTypeKind | readonly (DType | DTypeKind)[]): boolean;
export function isdtype(dtype: DType, kinds: string | readonly string[], ...surplus: unknown[]): boolean {
  checkNoMore('isdtype', surplus, 'pass the kinds as one list');
  const { kind } = DTYPES[checkDType('isdtype', dtype)];
  const names = [kinds].flat().map((name) => checkChoice('isdtype', 'kind', name, KIND_NAMES));
  return names.some((name) => name === dtype || KINDS[name as DTypeKind]?.includes(kind));
}
