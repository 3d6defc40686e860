import type { DTypeOf } from '../core/convert.js';
import type { DType } from '../core/dtype.js';
import type { NDArray } from '../core/ndarray.js';

type FloatOf<D, E> = D extends 'float32' ? (E extends 'float32' ? 'float32' : 'float64') : 'float64';

/** The dtype of a `linalg` result: float32 if every input is float32, and else float64. */
export type LinalgDType<A, B = A> = FloatOf<DTypeOf<A>, DTypeOf<B>>;

/** Options of `linalg.cholesky`, `linalg.eigh` and `linalg.eigvalsh`. */
export interface TriangleOptions {
  /** Read the upper triangle and not the lower. `cholesky` then gives the upper factor. */
  upper?: boolean;
}

/** Options of `linalg.qr`, for an m × n matrix with k = min(m, n). */
export interface QrOptions {
  /** 'reduced', the default: q is m × k and r is k × n. 'complete': m × m and m × n. 'r': the reduced r alone. */
  mode?: 'reduced' | 'complete' | 'r';
}

/** Options of `linalg.svd`. */
export interface SvdOptions {
  /** By default `u` and `vh` are square. With false they have only a vector for each singular value. */
  fullMatrices?: boolean;
}

/** Options of `linalg.lstsq`. */
export interface LstsqOptions {
  /** Singular values up to this share of the largest count as zero. By default max(m, n) · 2⁻⁵². */
  rcond?: number;
}

/** Options of `linalg.pinv`. Give at most one. */
export interface PinvOptions {
  /** Singular values up to this share of the largest count as zero. By default 1e-15. */
  rcond?: number;
  /** The Array API's name for `rcond`. */
  rtol?: number;
}

/** Options of `linalg.matrixRank`. Give at most one. */
export interface MatrixRankOptions {
  /** Singular values up to this count as zero. */
  tol?: number;
  /** The same as a share of the largest. By default max(m, n) times the epsilon of the dtype. */
  rtol?: number;
}

/** Which matrix norm: 'fro', 'nuc', ±1, ±2 or ±Infinity. */
export type MatrixOrder = number | 'fro' | 'nuc';

/** Options of `linalg.cond`. */
export interface CondOptions {
  /** The norm, by default 2. All but ±2 need a square matrix. */
  p?: MatrixOrder;
}

/** Options of `linalg.matrixNorm`. */
export interface MatrixNormOptions {
  /** The norm, by default 'fro'. */
  ord?: MatrixOrder;
  /** Keep the last two axes, with length 1. */
  keepdims?: boolean;
}

/** Options of `linalg.vectorNorm`. */
export interface VectorNormOptions {
  /** Any number, by default 2. */
  ord?: number;
  /** The axes that make up a vector, by default all. */
  axis?: number | readonly number[] | null;
  /** Keep those axes, with length 1. */
  keepdims?: boolean;
}

/** a = q r. */
export interface QrResult<D extends DType = DType> {
  /** Orthonormal columns. */
  q: NDArray<D>;
  /** Upper triangular. */
  r: NDArray<D>;
}

/** a = eigenvectors · diag(eigenvalues) · eigenvectorsᵀ. */
export interface EighResult<D extends DType = DType> {
  /** In ascending order. */
  eigenvalues: NDArray<D>;
  /** Column j is the unit vector of eigenvalue j. */
  eigenvectors: NDArray<D>;
}

/** a = u · diag(s) · vh. */
export interface SvdResult<D extends DType = DType> {
  /** Its columns are the left singular vectors. */
  u: NDArray<D>;
  /** The singular values, in descending order. */
  s: NDArray<D>;
  /** Its rows are the right singular vectors. */
  vh: NDArray<D>;
}

/** The determinant is sign · exp(logabsdet). */
export interface SlogdetResult<D extends DType = DType> {
  /** 1, -1, or 0 for a singular matrix. */
  sign: NDArray<D>;
  /** The logarithm of its magnitude, which is -Infinity for a singular matrix. */
  logabsdet: NDArray<D>;
}

/** What `linalg.lstsq` finds. */
export interface LstsqResult<D extends DType = DType> {
  /** The shortest x that brings a x nearest to b. */
  x: NDArray<D>;
  /** The sum of squares of b − a x for each column. It is empty unless `a` is tall and of full rank. */
  residuals: NDArray<D>;
  /** How many singular values counted. */
  rank: NDArray<'int32'>;
  /** Those of `a`, in descending order. */
  singularValues: NDArray<D>;
}
