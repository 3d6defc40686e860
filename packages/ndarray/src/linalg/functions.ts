import type { DTypeOf } from '../core/convert.js';
import type { DType } from '../core/dtype.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import type { CrossOptions } from '../ops/linalg/cross.js';
import type { ProductResult } from '../ops/linalg/products.js';
import type { TensordotOptions, VecdotOptions } from '../ops/linalg/tensor.js';
import type { TraceOptions } from '../ops/linalg/trace.js';
import type { NormOptions, Only, ReductionResult, SumDType } from '../ops/reductions/types.js';
import type {
  CondOptions,
  EighResult,
  LinalgDType,
  LstsqOptions,
  LstsqResult,
  MatrixNormOptions,
  MatrixRankOptions,
  PinvOptions,
  QrOptions,
  QrResult,
  SlogdetResult,
  SvdOptions,
  SvdResult,
  TriangleOptions,
  VectorNormOptions,
} from './types.js';

type Delivered<Job, Result> = unknown extends Job ? Result : Promise<Result>;
type NoOptions<Job> = unknown extends Job ? never : Job;

/** The functions of `nd.linalg`. Those of `pool.linalg` also take the options `Job`, and give promises. */
export interface Linalg<Job = unknown> {
  /**
   * The x for which a x = b, by elimination with partial pivoting. `b` is one vector, or matrices of right-
   * hand sides. Throws if `a` is singular.
   *
   * @example
   * nd.linalg.solve([[2, 0], [0, 4]], [2, 2]); // [1, 0.5]
   */
  solve<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: NoOptions<Job>,
  ): Delivered<Job, NDArray<LinalgDType<A, B>>>;
  /**
   * The inverse. Throws if `a` is singular. To apply it to something, `solve` is faster and more accurate.
   *
   * @example
   * nd.linalg.inv([[2, 0], [0, 4]]); // [[0.5, 0], [0, 0.25]]
   */
  inv<A extends ArrayInput>(a: A, options?: NoOptions<Job>): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * The determinant, which is 0 for a singular matrix. One matrix gives a 0-d array.
   *
   * @example
   * nd.linalg.det([[2, 1], [0, 4]]).item(); // 8
   */
  det<A extends ArrayInput>(a: A, options?: NoOptions<Job>): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * The determinant as a sign and a logarithm, which neither overflows nor underflows.
   *
   * @example
   * nd.linalg.slogdet([[0, 1], [1, 0]]).sign.item(); // -1
   */
  slogdet<A extends ArrayInput>(
    a: A,
    options?: NoOptions<Job>,
  ): Delivered<Job, SlogdetResult<LinalgDType<A>>>;
  /**
   * `a` to a whole power, by repeated squaring in its own dtype. A negative power inverts it first, and so
   * gives floats.
   *
   * @example
   * nd.linalg.matrixPower([[1, 1], [1, 0]], 10); // [[89, 55], [55, 34]]
   */
  matrixPower<A extends ArrayInput>(
    a: A,
    n: number,
    options?: NoOptions<Job>,
  ): Delivered<Job, NDArray<DTypeOf<A> | LinalgDType<A>>>;
  /**
   * The lower triangular l for which a = l lᵀ, or with `upper` its transpose. Only that triangle of `a` is
   * read. Throws unless `a` is positive definite.
   *
   * @example
   * nd.linalg.cholesky([[4, 2], [2, 10]]); // [[2, 0], [1, 3]]
   */
  cholesky<A extends ArrayInput>(
    a: A,
    options?: TriangleOptions & Job,
  ): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * a = q r, by Householder reflections, with NumPy's signs.
   *
   * @example
   * nd.linalg.qr([[3, 1], [4, 2]]).r; // about [[-5, -2.2], [0, 0.4]]
   */
  qr<A extends ArrayInput>(
    a: A,
    options?: { mode?: 'reduced' | 'complete' } & Job,
  ): Delivered<Job, QrResult<LinalgDType<A>>>;
  /** The triangular factor alone. */
  qr<A extends ArrayInput>(a: A, options: { mode: 'r' } & Job): Delivered<Job, NDArray<LinalgDType<A>>>;
  /** Either of those, for a mode that is known only at run time. */
  qr<A extends ArrayInput>(
    a: A,
    options?: QrOptions & Job,
  ): Delivered<Job, QrResult<LinalgDType<A>> | NDArray<LinalgDType<A>>>;
  /**
   * The eigenvalues of a symmetric matrix in ascending order, and its eigenvectors. Only one triangle is
   * read.
   *
   * @example
   * nd.linalg.eigh([[2, 1], [1, 2]]).eigenvalues; // about [1, 3]
   */
  eigh<A extends ArrayInput>(
    a: A,
    options?: TriangleOptions & Job,
  ): Delivered<Job, EighResult<LinalgDType<A>>>;
  /**
   * The eigenvalues of `eigh` without the vectors.
   *
   * @example
   * nd.linalg.eigvalsh([[2, 0], [0, 1]]); // [1, 2]
   */
  eigvalsh<A extends ArrayInput>(
    a: A,
    options?: TriangleOptions & Job,
  ): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * The singular value decomposition. For a tall or wide matrix, `fullMatrices: false` saves most of the time
   * and memory.
   *
   * @example
   * nd.linalg.svd([[3, 0], [0, 4], [0, 0]], { fullMatrices: false }).u.shape; // [3, 2]
   */
  svd<A extends ArrayInput>(a: A, options?: SvdOptions & Job): Delivered<Job, SvdResult<LinalgDType<A>>>;
  /**
   * The singular values in descending order, without the vectors.
   *
   * @example
   * nd.linalg.svdvals([[3, 0], [0, -4]]); // [4, 3]
   */
  svdvals<A extends ArrayInput>(a: A, options?: NoOptions<Job>): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * The least-squares solution of a x = b, for `a` of any shape and rank. `b` is as in `solve`.
   *
   * @example
   * nd.linalg.lstsq([[1, 0], [1, 1], [1, 2]], [1, 3, 5]).x; // about [1, 2]
   */
  lstsq<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: LstsqOptions & Job,
  ): Delivered<Job, LstsqResult<LinalgDType<A, B>>>;
  /**
   * The Moore-Penrose pseudo-inverse.
   *
   * @example
   * nd.linalg.pinv([[2, 0], [0, 0]]); // [[0.5, 0], [0, 0]]
   */
  pinv<A extends ArrayInput>(a: A, options?: PinvOptions & Job): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * How many singular values stand out from rounding errors. One matrix gives a 0-d array.
   *
   * @example
   * nd.linalg.matrixRank([[1, 2], [2, 4]]).item(); // 1
   */
  matrixRank(a: ArrayInput, options?: MatrixRankOptions & Job): Delivered<Job, NDArray<'int32'>>;
  /**
   * The condition number: the norm of `a` times that of its inverse, or Infinity if it has none. One matrix
   * gives a 0-d array.
   *
   * @example
   * nd.linalg.cond([[1, 0], [0, 4]]).item(); // 4
   */
  cond<A extends ArrayInput>(a: A, options?: CondOptions & Job): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * The same as `nd.norm`.
   *
   * @example
   * nd.linalg.norm([3, 4]); // 5
   */
  norm<A extends ArrayInput, O extends (NormOptions & Job) | undefined = undefined>(
    a: A,
    options?: Only<O, NormOptions & Job>,
  ): Delivered<Job, ReductionResult<'norm', DTypeOf<A>, O>>;
  /**
   * The norm of each matrix. One matrix gives a 0-d array.
   *
   * @example
   * nd.linalg.matrixNorm([[3, 0], [0, 4]], { ord: 'nuc' }).item(); // 7
   */
  matrixNorm<A extends ArrayInput>(
    a: A,
    options?: MatrixNormOptions & Job,
  ): Delivered<Job, NDArray<LinalgDType<A>>>;
  /**
   * The norm of the elements along any axes, taken as one vector. Without `axis` or `keepdims` it is a
   * number.
   *
   * @example
   * nd.linalg.vectorNorm([[1, -2], [3, 4]], { ord: 1 }); // 10
   */
  vectorNorm<A extends ArrayInput, O extends (VectorNormOptions & Job) | undefined = undefined>(
    a: A,
    options?: Only<O, VectorNormOptions & Job>,
  ): Delivered<Job, ReductionResult<'norm', DTypeOf<A>, O>>;
  /**
   * The same as `nd.matmul`.
   *
   * @example
   * nd.linalg.matmul([[1, 2], [3, 4]], [10, 1]); // [12, 34]
   */
  matmul<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: NoOptions<Job>,
  ): Delivered<Job, ProductResult<A, B, undefined>>;
  /**
   * `nd.outer` for two vectors. Throws on other ranks.
   *
   * @example
   * nd.linalg.outer([1, 2], [3, 4]); // [[3, 4], [6, 8]]
   */
  outer<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: NoOptions<Job>,
  ): Delivered<Job, ProductResult<A, B, undefined>>;
  /**
   * `nd.cross` for vectors of length 3, along `axis`, by default the last.
   *
   * @example
   * nd.linalg.cross([1, 0, 0], [0, 1, 0]); // [0, 0, 1]
   */
  cross<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: Pick<CrossOptions, 'axis'> & Job,
  ): Delivered<Job, ProductResult<A, B, undefined>>;
  /**
   * The same as `nd.tensordot`.
   *
   * @example
   * nd.linalg.tensordot([1, 2], [3, 4], { axes: 1 }).item(); // 11
   */
  tensordot<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: TensordotOptions & Job,
  ): Delivered<Job, ProductResult<A, B, undefined>>;
  /**
   * The same as `nd.vecdot`.
   *
   * @example
   * nd.linalg.vecdot([[1, 2], [3, 4]], [1, 1]); // [3, 7]
   */
  vecdot<A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: Pick<VecdotOptions, 'axis' | 'keepdims'> & Job,
  ): Delivered<Job, ProductResult<A, B, undefined>>;
  /**
   * A view of the diagonal of each matrix in the last two axes.
   *
   * @example
   * nd.linalg.diagonal([[1, 2], [3, 4]]); // [1, 4]
   */
  diagonal<A extends ArrayInput>(
    a: A,
    options?: Pick<TraceOptions, 'offset'> & Job,
  ): Delivered<Job, NDArray<DTypeOf<A>>>;
  /**
   * The sum along the diagonal of each matrix in the last two axes.
   *
   * @example
   * nd.linalg.trace([[1, 2], [3, 4]]).item(); // 5
   */
  trace<A extends ArrayInput, D extends DType = SumDType<DTypeOf<A>>>(
    a: A,
    options?: Pick<TraceOptions<D>, 'offset' | 'dtype'> & Job,
  ): Delivered<Job, NDArray<NoInfer<D>>>;
  /**
   * A view with the last two axes exchanged.
   *
   * @example
   * nd.linalg.matrixTranspose([[1, 2]]); // [[1], [2]]
   */
  matrixTranspose<A extends ArrayInput>(a: A, options?: NoOptions<Job>): Delivered<Job, NDArray<DTypeOf<A>>>;
}
