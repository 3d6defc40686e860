import { toNDArray } from '../../core/convert.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { saveFile, withInput } from '../files.js';
import { checkPath, type FilePath } from '../path.js';
import { PARALLEL_READS } from '../tuning.js';
import { readArray } from './decode.js';
import { encodeNpy } from './encode.js';
import { readHeader } from './header.js';

/** The other loaders and savers take options, so these two must not seem to. */
function refuseOptions(fn: string, options: unknown): void {
  if (typeof options !== 'object' || options === null) return;
  throw new TypeError(
    `${fn}: there are no options; use astype() for another dtype, openNpy for some rows, or saveNpz to compress`,
  );
}

/**
 * Reads a NumPy .npy file straight into shared memory; float16 becomes float32.
 * Rejects if the file is damaged or cut off, or has a dtype that we lack.
 *
 * @example
 * const points = await io.loadNpy('points.npy');
 */
export function loadNpy(path: FilePath): Promise<NDArray>;
export async function loadNpy(path: FilePath, options?: unknown): Promise<NDArray> {
  refuseOptions('loadNpy', options);
  return withInput('loadNpy', path, async (input) =>
    readArray(input, await readHeader(input), PARALLEL_READS),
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
  refuseOptions('saveNpy', options);
  await saveFile('saveNpy', checkPath('saveNpy', path), encodeNpy(toNDArray('saveNpy', array)).pieces());
}
