import { checkChoice, checkOptions, show } from '../core/checks.js';
import { type DTypeOf, toNDArray } from '../core/convert.js';
import { checkDType, type DataTypes, DTYPES, type DType, readScalar, type Scalar } from '../core/dtype.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import type { Promote } from '../core/promote.js';
import { checkIndex, showShape } from '../core/shape.js';
import { sliceLayout } from '../core/slice.js';
import { normsOfRows, product } from './algebra.js';
import { type CsrParts, vectorOf } from './parts.js';
import { densified, pickRows, transposed } from './rearrange.js';

const BRAND = Symbol.for('ndshare.CsrMatrix');

/**
 * A sparse matrix in compressed rows, on shared memory. Make one with `csr`, `csrFromCoo` or `csrFromDense`.
 * Row `i` has its entries from `indptr[i]` up to `indptr[i + 1]`, with distinct, ascending columns.
 *
 * @example
 * const m = nd.csrFromDense([[0, 2], [3, 0]]);
 * m.matmul([10, 1]).toArray(); // [2, 30]
 */
export class CsrMatrix<D extends DType = DType> {
  /** The element type. */
  declare readonly dtype: D;
  /** The stored values, row by row. */
  declare readonly data: DataTypes[D];
  /** The column of each stored value. Do not write to it. */
  declare readonly indices: Int32Array;
  /** Where each row starts in `data` and `indices`, then where the last ends. Do not write to it. */
  declare readonly indptr: Int32Array;
  /** The numbers of rows and columns. */
  declare readonly shape: readonly [rows: number, columns: number];
  /** The transpose, as a copy. */
  declare readonly T: CsrMatrix<D>;

  /** Not for callers: the argument is trusted. Use `csr`. */
  constructor({ dtype, data, indices, indptr, shape }: CsrParts<D>) {
    Object.assign(this, { dtype, data, indices, indptr, shape });
  }

  /** The number of stored values, stored zeros included. */
  get nnz(): number {
    return this.indices.length;
  }

  /** The element at a row and column. Negative indices count from the end; any out of range throws. */
  get(row: number, column: number): Scalar<D> {
    const i = checkIndex('get', row, this.shape[0], 0);
    const j = checkIndex('get', column, this.shape[1], 1);
    const at = this.indices.subarray(this.indptr[i], this.indptr[i + 1]).indexOf(j);
    if (at < 0) return readScalar(new DTYPES[this.dtype].Data(1), 0, this.dtype);
    return readScalar(this.data, this.indptr[i] + at, this.dtype);
  }

  /**
   * The rows that NumPy's notation selects; an index gives a matrix of one row. Adjacent rows share
   * this matrix's values, and any other step copies them. Throws if columns are selected too.
   *
   * @example
   * m.slice('100:200');
   */
  slice(rows: number | string): CsrMatrix<D>;
  slice(...specs: (number | string)[]): CsrMatrix<D> {
    const [rows] = this.shape;
    // With these strides, the offset and the first stride count rows.
    const { shape, strides, offset } = sliceLayout(
      { shape: [rows], strides: [1], offset: 0 },
      rowSpec(specs),
    );
    if (shape.length > 1) throw notRows(specs);
    return new CsrMatrix(pickRows(this, offset, shape[0] ?? 1, strides[0] ?? 1));
  }

  /** The transpose, as a copy. */
  transpose(): CsrMatrix<D> {
    return new CsrMatrix(transposed(this));
  }

  /** A matrix with the same entries, and a copy of the values in another dtype. */
  astype<E extends DType>(dtype: E): CsrMatrix<E> {
    const { data } = vectorOf(this.dtype, this.data).astype(checkDType('astype', dtype));
    const { indices, indptr, shape } = this;
    return new CsrMatrix({ dtype, data, indices, indptr, shape: [...shape] });
  }

  /** A dense copy. Throws if it would not fit in memory. */
  toDense(): NDArray<D> {
    return densified(this);
  }

  /** The norm of each row. `ord` is 2 (the default), 1 or Infinity. */
  rowNorms(options?: { ord?: number }): NDArray<'float64'> {
    checkOptions('rowNorms', options, ['ord']);
    return normsOfRows(this, checkChoice('rowNorms', 'ord', options?.ord ?? 2, [1, 2, Infinity]));
  }

  /** The product with a dense vector or matrix, in the dtype that holds both. Throws unless the shapes match. */
  matmul<T extends ArrayInput, Own extends DType>(
    this: { dtype: Own } & CsrParts,
    dense: T,
  ): NDArray<Promote<Own, DTypeOf<T>>> {
    return product(this, toNDArray('matmul', dense)) as NDArray<Promote<Own, DTypeOf<T>>>;
  }

  /** The shape, the dtype and the number of stored values. */
  toString(): string {
    return `CsrMatrix(shape=${showShape(this.shape)}, dtype=${this.dtype}, nnz=${this.nnz})`;
  }
}

function notRows(specs: readonly unknown[]): Error {
  return new RangeError(
    `slice: got ${show(specs)}, but a sparse matrix is sliced by rows alone; use one range such as '2:5'`,
  );
}

/** The one selector of rows, less a trailing one that keeps every column. */
function rowSpec(specs: readonly (number | string)[]): (number | string)[] {
  const [first] = specs;
  const spec = typeof first === 'string' ? first.replace(/,\s*(:|\.\.\.)?\s*$/, '') : first;
  if (specs.length !== 1 || (typeof spec === 'string' && spec.includes(','))) throw notRows(specs);
  return [spec];
}

// To print a diff, Jest 29 follows every getter that it can list, and each `T` is a new copy with a `T`.
const UNLISTED = {
  get T(): CsrMatrix {
    return (this as CsrMatrix).transpose();
  },
};
Object.setPrototypeOf(CsrMatrix.prototype, new Proxy(UNLISTED, { ownKeys: () => [] }));
Object.defineProperty(CsrMatrix.prototype, BRAND, { value: true });

/** Whether `value` is a CsrMatrix, also one made by another copy of this package. */
export function isCsr(value: unknown): value is CsrMatrix {
  return typeof value === 'object' && value !== null && BRAND in value;
}
