// NumPy 2's promotion, with JS scalars in the part of Python's: beside an array they bring a kind, not a width.

import { show } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { type DType, integerBounds, isFloat, isScalar, type Scalar, toStored } from '../../core/dtype.js';
import { type ArrayInput, NDArray } from '../../core/ndarray.js';
import { promoteTypes, type Rule } from '../../core/promote.js';
import { allocate } from '../../core/storage.js';
import { tracer } from '../../core/tracing.js';
import type { LoopType } from '../../kernels/js/elementwise.js';

/** An operand once lists and typed arrays are arrays. */
export type Value = NDArray | Scalar;

export function toValue(fn: string, name: string, input: ArrayInput): Value {
  const value = isScalar(input) ? input : toOperand(fn, name, input);
  return tracer ? tracer.operand(fn, value) : value;
}

function isWhole(value: Value): value is number | bigint {
  return typeof value === 'bigint' || Number.isInteger(value);
}

const isFloat32 = (value: Value): boolean => typeof value === 'object' && value.dtype === 'float32';

/** With no array beside them, scalars have the dtypes that `array` gives them. */
function scalarsDType(values: readonly Value[]): DType {
  if (values.some((value) => typeof value === 'number')) return 'float64';
  if (values.every((value) => typeof value === 'boolean')) return 'bool';
  return values.some((value) => overflows(value, 'int64')) ? 'uint64' : 'int64';
}

/** The dtype that `values` promote to. */
export function commonDType(values: readonly Value[]): DType {
  // A float32 goes first: it holds an int16 and a uint16, but not the int32 that they promote to.
  let dtype: DType | undefined = values.some(isFloat32) ? 'float32' : undefined;
  for (const value of values) {
    if (typeof value === 'object') dtype = dtype ? promoteTypes(dtype, value.dtype) : value.dtype;
  }
  if (!dtype) return scalarsDType(values);
  for (const value of values) {
    if (typeof value === 'object' || typeof value === 'boolean' || isFloat(dtype)) continue;
    if (!isWhole(value)) dtype = 'float64';
    else if (dtype === 'bool') dtype = 'int64';
  }
  return dtype;
}

/** Whether `value` is a whole number beyond the range of an integer dtype. */
export function overflows(value: Value, dtype: DType): boolean {
  if (!isWhole(value) || isFloat(dtype)) return false;
  const { min, end } = integerBounds(dtype);
  return value >= end || value < min;
}

function floatDType(values: readonly Value[], common: DType): DType {
  // int16 and uint16 promote to int32, yet float32 holds each of them.
  const dtypes = values.every((value) => typeof value === 'object') ? values.map((v) => v.dtype) : [common];
  return dtypes.reduce(promoteTypes, 'float32');
}

function comparedType(values: readonly Value[], common: DType): LoopType {
  const isInteger = (value: Value): boolean => typeof value === 'object' && !isFloat(value.dtype);
  return common === 'float64' && values.every(isInteger) ? 'mixed' : common;
}

/** A comparison's operands, where a scalar beyond the array's range becomes the infinity that it acts as. */
export function saturate(values: readonly Value[]): readonly Value[] {
  if (isScalar(values[0]) === isScalar(values[1])) return values;
  const common = commonDType(values);
  return values.map((value) =>
    common !== 'bool' && overflows(value, common) ? Number(value) * Infinity : value,
  );
}

/** The type of the loop that serves `values` under `rule`. */
export function loopTypeOf(rule: Rule, values: readonly Value[]): LoopType {
  if (rule === 'logical') return 'bool';
  const common = commonDType(rule === 'select' ? values.slice(1) : values);
  if (rule === 'number') return common === 'bool' ? 'int8' : common;
  if (rule === 'divide') return common === 'float32' ? common : 'float64';
  if (rule === 'float' || rule === 'test') return floatDType(values, common);
  return rule === 'compare' ? comparedType(values, common) : common;
}

/** The dtype in which a loop of `type` reads `value`. */
export function dtypeRead(type: LoopType, value: Value): DType {
  if (type !== 'mixed') return type;
  return (value as NDArray).dtype === 'uint64' ? 'uint64' : 'int64';
}

/** A scalar as a 0-d array. Throws on a whole number that the dtype cannot hold. */
export function scalarArray(fn: string, value: Scalar, dtype: DType): NDArray {
  if (dtype !== 'bool' && overflows(value, dtype)) {
    throw new RangeError(
      `${fn}: the scalar ${show(value)} does not fit the array's dtype, ${dtype}; use astype() to widen the array`,
    );
  }
  const data = allocate(dtype, 1);
  data[0] = toStored(fn, value, dtype);
  return new NDArray(dtype, data, [], [], 0);
}
