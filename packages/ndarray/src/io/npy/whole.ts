import { checkOptions } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { checkDTypeOption, type DTypeOption } from '../elements.js';
import { saveFile, withInput } from '../files.js';
import { checkPath, type FilePath } from '../path.js';
import { PARALLEL_READS } from '../tuning.js';
import { readArray } from './decode.js';
import { encodeNpy } from './encode.js';
import { readHeader } from './header.js';

/**
 * Reads a NumPy .npy file straight into shared memory; float16 becomes float32.
 * Rejects if the file is damaged or cut off, or has a dtype that we lack.
 *
 * @example
 * const points = await io.loadNpy('points.npy', { dtype: 'float32' });
 */
export function loadNpy<D extends DType = DType>(
  path: FilePath,
  options: DTypeOption<D> | undefined,
): Promise<NDArray<NoInfer<D>>>;
export function loadNpy(path: FilePath): Promise<NDArray>;
export async function loadNpy(path: FilePath, second?: DTypeOption | number): Promise<NDArray> {
  // `paths.map(loadNpy)` passes an index.
  const options = typeof second === 'number' ? undefined : (second ?? undefined);
  checkOptions('loadNpy', options, ['dtype']);
  const dtype = checkDTypeOption('loadNpy', options);
  return withInput('loadNpy', path, async (input) =>
    readArray(input, await readHeader(input), PARALLEL_READS, dtype),
  );
}

/**
 * Writes an array as a .npy file, at exactly `path`. Leave the array unchanged until this resolves.
 * If it rejects, as on a full disk, an earlier file at `path` is still whole.
 *
 * @example
 * await io.saveNpy('points.npy', points);
 */
export function saveNpy(path: FilePath, array: ArrayInput): Promise<void>;
export async function saveNpy(path: FilePath, array: ArrayInput, options?: unknown): Promise<void> {
  if (typeof options === 'object' && options !== null) {
    throw new TypeError(
      'saveNpy: there are no options; use astype() for another dtype, or saveNpz to compress',
    );
  }
  await saveFile('saveNpy', checkPath('saveNpy', path), encodeNpy(toNDArray('saveNpy', array)).pieces());
}
