// The layout of scipy.sparse.save_npz: the arrays of one format, with its name and the shape.

import { toFitting } from '../../buffers/fit.js';
import { checkFlag, checkOptions, show } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { NDArray } from '../../core/ndarray.js';
import { sameShape } from '../../core/shape.js';
import { type CsrInput, checkedCsr, csrFromCoo } from '../../sparse/create.js';
import { type CsrMatrix, isCsr } from '../../sparse/matrix.js';
import { vectorOf } from '../../sparse/parts.js';
import { checkDTypeOption, type DTypeOption } from '../elements.js';
import { type Encoded, encodeNpy, encodeWord } from '../npy/encode.js';
import type { FilePath } from '../path.js';
import { type Archive, type NpzLimits, withArchive } from './archive.js';
import { readMember, readWord } from './member.js';
import { type SaveNpzOptions, saveArchive } from './write.js';

/** CSC and COO files store nothing for a row, so past this many, rows must be backed by values. */
const FREE_ROWS = 2 ** 26;

/** As in SciPy, storage past the end of the last row is spare, and is left out. */
function pruned(data: NDArray, indices: NDArray, indptr: NDArray): Omit<CsrInput, 'shape'> {
  const used = indptr.ndim === 1 && indptr.size > 0 ? Number(indptr.get(-1)) : 0;
  const hasSpare =
    data.ndim === 1 &&
    sameShape(data.shape, indices.shape) &&
    Number.isInteger(used) &&
    used >= 0 &&
    used < data.size;
  return hasSpare
    ? { data: data.slice(`:${used}`), indices: indices.slice(`:${used}`), indptr }
    : { data, indices, indptr };
}

async function readMatrix({ where, members, pick }: Archive, maxBytes = 0): Promise<CsrMatrix> {
  if (!members.has('format')) {
    throw new Error(`${where}: this is not a SciPy sparse matrix (it has no 'format'); use loadNpz`);
  }
  const format = await readWord(pick(['format'])[0]);
  if (!['csr', 'csc', 'coo'].includes(format)) {
    throw new Error(
      `${where}: the sparse format ${show(format)} is not supported; in SciPy, save matrix.tocsr()`,
    );
  }
  const coordinates = members.has('coords') ? ['coords'] : ['row', 'col'];
  const arrays: NDArray[] = [];
  for (const member of pick(['shape', 'data', ...(format === 'coo' ? coordinates : ['indices', 'indptr'])])) {
    arrays.push(await readMember(member));
  }
  const [lengths, data, first, second] = arrays;
  if (lengths.ndim !== 1 || lengths.size !== 2) {
    throw new RangeError(`${where}: the sparse array is not 2-d; in SciPy, reshape it to a matrix`);
  }
  const shape = [Number(lengths.get(0)), Number(lengths.get(1))];
  if (format === 'csr') return checkedCsr(where, { ...pruned(data, first, second), shape });
  const pointerBytes = Int32Array.BYTES_PER_ELEMENT * (shape[0] + 1);
  if (shape[0] > FREE_ROWS + data.size && pointerBytes > maxBytes) {
    throw new RangeError(
      `${where}: ${shape[0]} rows for ${data.size} values would take ${pointerBytes} bytes; if you trust the file, pass a maxBytes above that`,
    );
  }
  if (format === 'csc') {
    const transposed = { ...pruned(data, first, second), shape: shape.toReversed() };
    return checkedCsr(`${where}: as the transpose`, transposed).T;
  }
  try {
    return csrFromCoo({ data, row: second ? first : first.slice(0), col: second ?? first.slice(1), shape });
  } catch (cause) {
    throw new RangeError(`${where}: ${(cause as Error).message}`, { cause });
  }
}

/**
 * Reads a CSR, CSC or COO matrix that `scipy.sparse.save_npz` wrote, as CSR.
 * Rejects as `loadNpz` does, on other formats, and on indices out of range.
 *
 * @example
 * const matrix = await io.loadSparseNpz('terms.npz');
 */
export async function loadSparseNpz<D extends DType = DType>(
  path: FilePath,
  options?: NpzLimits & DTypeOption<D>,
): Promise<CsrMatrix<NoInfer<D>>> {
  checkOptions('loadSparseNpz', options, ['dtype', 'maxBytes']);
  const dtype = checkDTypeOption('loadSparseNpz', options);
  return withArchive('loadSparseNpz', path, options, async (archive) => {
    const matrix = await readMatrix(archive, options?.maxBytes);
    if (!dtype || dtype === matrix.dtype) return matrix;
    // Converted last, so that repeats have been summed in the file's own type.
    const { indices, indptr, shape } = matrix;
    const data = toFitting(archive.where, vectorOf(matrix.dtype, matrix.data), dtype);
    return checkedCsr(archive.where, { data, indices, indptr, shape });
  }) as Promise<CsrMatrix<D>>;
}

/**
 * Writes a sparse matrix that `scipy.sparse.load_npz` reads as a `csr_array`.
 * If it rejects, an earlier file at `path` is still whole.
 *
 * @example
 * await io.saveSparseNpz('terms.npz', nd.csrFromDense([[0, 2], [3, 0]]));
 */
export async function saveSparseNpz(
  path: FilePath,
  matrix: CsrMatrix,
  options?: SaveNpzOptions,
): Promise<void> {
  const fn = 'saveSparseNpz';
  checkOptions(fn, options, ['compress']);
  if (!isCsr(matrix)) {
    throw new TypeError(
      `${fn}: matrix is ${show(matrix)}; make one with csr or csrFromDense, or use saveNpy`,
    );
  }
  const members: [string, Encoded][] = [
    ['indices', encodeNpy(vectorOf('int32', matrix.indices))],
    ['indptr', encodeNpy(vectorOf('int32', matrix.indptr))],
    ['format', encodeWord('csr')],
    ['shape', encodeNpy(toNDArray(fn, matrix.shape, 'int64'))],
    ['data', encodeNpy(vectorOf(matrix.dtype, matrix.data))],
    ['_is_array', encodeNpy(toNDArray(fn, true))],
  ];
  await saveArchive(fn, path, members, checkFlag(fn, 'compress', options?.compress, true));
}
