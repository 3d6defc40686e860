// The loops of the factorisations that are no matrix products. All work in float64.
import type { Matrix } from './matmul-contract.js';

/** A view of a float64 matrix. A vector is one column. */
export interface Mat extends Matrix {
  readonly data: Float64Array;
  readonly rows: number;
  readonly cols: number;
}

/** The terms zᵢ² / (dᵢ − λ) of a secular equation, whose poles are the dᵢ or their squares. */
export interface Terms {
  readonly poles: Float64Array;
  readonly z: Float64Array;
  readonly squared: boolean;
}

export interface LinalgKernels {
  /** Roughly how long each element of a matrix takes in `dotRows` and `addColumns`. */
  readonly nanoseconds: number;
  /** The largest triangle for `substitute`. */
  readonly triangle: number;
  /** y += factor · a x. The rows of `a` and the vector `x` are dense. */
  dotRows(y: Mat, a: Mat, x: Mat, factor: number): void;
  /** y += factor · a x. The columns of `a` and the vector `y` are dense. */
  addColumns(y: Mat, a: Mat, x: Mat, factor: number): void;
  /**
   * y += s x, for the part of a symmetric s that `a` stands for: its first columns from the diagonal down, and
   * their mirror image. The columns of `a` and both vectors are dense.
   */
  addSymmetric(y: Mat, a: Mat, x: Mat): void;
  /** Overwrites `b`, whose rows are dense, with l⁻¹ b. Only the lower triangle is read, with `unit` not its diagonal. */
  substitute(l: Mat, b: Mat, unit: boolean): void;
  /** Exchanges row i of `a` with row `pivots[i]`, for each i in turn. The rows are dense. */
  swapRows(a: Mat, pivots: Int32Array): void;
  /** The largest magnitude in `a`, whose columns are dense. It is not finite if any element is not. */
  largest(a: Mat): number;
  /** Divides the dense `x` in place. */
  divide(x: Mat, divisor: number): void;
  /**
   * Writes the ratios zᵢ / (dᵢ − origin − offset) to the dense `to`; with `squared`, dᵢ² − origin² − offset is the
   * divisor. `sums` gets Σ zᵢ · ratio and Σ ratio² of the first `count` terms, and then the same of the others.
   */
  secularTerms(
    to: Mat,
    terms: Terms,
    origin: number,
    offset: number,
    count: number,
    sums: Float64Array,
  ): void;
}
