// The dot products of matching rows of two matrices. Rows may overlap or repeat, so it serves correlations too.
import { DTYPES, type DType } from '../core/dtype.js';
import type { Matrix, ProductDType } from './matmul-contract.js';

/** The dtype in which products of `dtype` are computed. */
export function productDType(dtype: DType): ProductDType {
  const { kind, bytes } = DTYPES[dtype];
  return kind === 'float' ? (dtype as ProductDType) : bytes === 8 ? 'int64' : 'int32';
}

/** Floats are summed in float64. */
export function sumsDType(dtype: ProductDType): ProductDType {
  return dtype === 'float32' ? 'float64' : dtype;
}

/** Row i of the one column `sums` is set to row i of `a` times row i of `b`, or with `add` increased by it. */
export interface Dots {
  /** That of `a` and `b`. */
  readonly dtype: ProductDType;
  /** `a` and `b` are n × k, and not empty. */
  readonly n: number;
  readonly k: number;
  readonly add: boolean;
  readonly sums: Matrix;
  readonly a: Matrix;
  readonly b: Matrix;
}

export type DotsKernel = (dots: Dots) => void;
