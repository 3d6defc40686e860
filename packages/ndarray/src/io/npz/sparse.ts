// The layout of scipy.sparse.save_npz: the arrays of one format, with its name and the shape.
import { checkFlag, checkOptions, show } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import type { NDArray } from '../../core/ndarray.js';
import { checkedCsr, csrFromCoo } from '../../sparse/create.js';
import { type CsrMatrix, isCsr } from '../../sparse/matrix.js';
import { vectorOf } from '../../sparse/parts.js';
import { type Encoded, encodeNpy } from '../npy/encode.js';
import { formatHeader } from '../npy/header.js';
import type { FilePath } from '../path.js';
import { type Archive, type NpzLimits, withArchive } from './archive.js';
import { readMember, readWord } from './member.js';
import { type SaveNpzOptions, saveArchive } from './write.js';

/** CSC and COO files store nothing for a row, so past this many, rows must be backed by values. */
const FREE_ROWS = 2 ** 26;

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
  if (format === 'csr') return checkedCsr(where, { data, indices: first, indptr: second, shape });
  const pointerBytes = Int32Array.BYTES_PER_ELEMENT * (shape[0] + 1);
  if (shape[0] > FREE_ROWS + data.size && pointerBytes > maxBytes) {
    throw new RangeError(
      `${where}: ${shape[0]} rows for ${data.size} values would take ${pointerBytes} bytes; if you trust the file, pass a maxBytes above that`,
    );
  }
  if (format === 'csc') {
    const transposed = { data, indices: first, indptr: second, shape: shape.toReversed() };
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
export async function loadSparseNpz(path: FilePath, options?: NpzLimits): Promise<CsrMatrix> {
  checkOptions('loadSparseNpz', options, ['maxBytes']);
  return withArchive('loadSparseNpz', path, options, (archive) => readMatrix(archive, options?.maxBytes));
}

function encodeWord(word: string): Encoded {
  const bytes = Buffer.concat([formatHeader(`|S${word.length}`, []), Buffer.from(word)]);
  return { size: bytes.length, pieces: () => [bytes] };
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
