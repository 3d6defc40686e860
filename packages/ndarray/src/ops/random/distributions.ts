// Arrays of independent draws. Elements take from the stream in row-major order.
import { checkChoice, checkFinite, show } from '../../core/checks.js';
import { DTYPES, type DType, isBigDType, toStored } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import type { RandomBits } from '../../core/random.js';
import type { Shape } from '../../core/shape.js';
import { sequenceKernels } from '../../kernels/sequences.js';
import { generate } from '../creation/generate.js';
import { fillNormal } from './normal.js';

/** A distribution with two parameters, which it checks. */
export type Distribution = (
  fn: string,
  bits: RandomBits,
  parameters: readonly unknown[],
  shape: Shape,
  dtype: DType,
) => NDArray;

const FLOATS: readonly DType[] = ['float32', 'float64'];

export const drawUniform: Distribution = (fn, bits, parameters, shape, dtype) => {
  const low = checkFinite(fn, 'low', parameters[0]);
  const span = checkFinite(fn, 'high - low', checkFinite(fn, 'high', parameters[1]) - low);
  if (span < 0) throw new RangeError(`${fn}: low is ${low} but high is ${parameters[1]}; swap them`);
  const fill = checkChoice(fn, 'dtype', dtype, FLOATS) === 'float32' ? 'uniform24' : 'uniform53';
  return generate(fn, dtype, shape, (block) => sequenceKernels(block)[fill](bits, block, low, span));
};

export const drawNormal: Distribution = (fn, bits, parameters, shape, dtype) => {
  const loc = checkFinite(fn, 'loc', parameters[0]);
  const scale = checkFinite(fn, 'scale', parameters[1]);
  if (scale < 0) throw new RangeError(`${fn}: scale is ${scale}; use 0 or more`);
  checkChoice(fn, 'dtype', dtype, FLOATS);
  return generate(fn, dtype, shape, (block) => fillNormal(bits, block, loc, scale));
};

function wholeBound(fn: string, name: string, value: unknown): bigint {
  if (typeof value === 'bigint' || Number.isInteger(value)) return BigInt(value as number);
  throw new TypeError(`${fn}: ${name} is ${show(value)}; use a whole number or a bigint`);
}

function bigBelow(bits: RandomBits, span: bigint): bigint {
  const bucket = (1n << 64n) / span;
  for (;;) {
    const value = ((BigInt(bits.uint32()) << 32n) | BigInt(bits.uint32())) / bucket;
    if (value < span) return value;
  }
}

export const drawIntegers: Distribution = (fn, bits, parameters, shape, dtype) => {
  const low = wholeBound(fn, 'low', parameters[0]);
  const high = wholeBound(fn, 'high', parameters[1]);
  if (DTYPES[dtype].kind === 'float') throw new TypeError(`${fn}: dtype is '${dtype}'; use an integer dtype`);
  if (low >= high) throw new RangeError(`${fn}: low is ${low} but high is ${high}; high must be greater`);
  if (dtype === 'bool' && (low < 0 || high > 2)) {
    throw new RangeError(`${fn}: ${low} to ${high} does not fit bool; use 0 to 2`);
  }
  for (const bound of [low, high - 1n]) toStored(fn, bound, dtype);
  const span = high - low;
  if (!isBigDType(dtype) || [low, high, span].every((bound) => Number.isSafeInteger(Number(bound)))) {
    return generate(fn, dtype, shape, (block) =>
      sequenceKernels(block).integers(bits, block, Number(low), Number(span)),
    );
  }
  const result = createArray(dtype, shape, fn);
  for (let i = 0; i < result.size; i++) result.data[i] = low + bigBelow(bits, span);
  return result;
};
