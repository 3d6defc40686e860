// One block of a matrix product. An element's sum depends only on the block's depth and on which
// function computes it, never on where the rows and columns were cut.
import type { TypedArray } from '../core/dtype.js';

/** The dtypes that products are computed in. Integers wrap, so narrower and unsigned ones fit these. */
export type ProductDType = 'int32' | 'int64' | 'float32' | 'float64';

export interface Matrix {
  readonly data: TypedArray;
  offset: number;
  readonly rowStride: number;
  readonly colStride: number;
}

/** c (m × n) is set to a (m × k) times b (k × n), or with `add` increased by it. */
export interface Product {
  readonly dtype: ProductDType;
  m: number;
  n: number;
  k: number;
  add: boolean;
  /** Makes `add` decrease c. */
  readonly subtract?: boolean;
  /** Says that a is in the cache, where it pays to read it in place even by columns. From memory that takes twice as long. */
  readonly cached?: boolean;
  readonly c: Matrix;
  readonly a: Matrix;
  readonly b: Matrix;
}

export interface MatmulKernels {
  /** The largest m, n and k of a block, for 8-byte elements. k doubles for 4-byte ones. */
  readonly block: { readonly m: number; readonly n: number; readonly k: number };
  /** Roughly how long a float64 multiply-add takes in `tiled`. */
  readonly nanoseconds: number;
  /** Packs the operands and multiplies them tile by tile. The rows of c must be dense. */
  tiled(product: Product): void;
  /** For n = 1 and any k. */
  column(product: Product): void;
}
