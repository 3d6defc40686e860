import { checkFlag, checkOptions, show } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import type { DType } from '../../core/dtype.js';
import { type ArrayInput, isNDArray, type NDArray } from '../../core/ndarray.js';
import { checkDTypeOption, type DTypeOption } from '../elements.js';
import { encodeNpy } from '../npy/encode.js';
import type { FilePath } from '../path.js';
import { type NpzLimits, withArchive } from './archive.js';
import { readMember, readWord } from './member.js';
import { type SaveNpzOptions, saveArchive } from './write.js';

/** Options of `loadNpz`. */
export interface LoadNpzOptions<D extends DType = DType> extends NpzLimits, DTypeOption<D> {
  /** The arrays to load. By default, all. */
  names?: readonly string[];
}

const SPARSE_NAMES = ['format', 'shape', 'data'];

/** Names that would unzip outside their folder, or that ZIP readers change. */
const UNSAFE_NAME = /^(\/|[a-z]:)|(^|\/)\.\.\/|[\\\0]|\p{Surrogate}|^__MACOSX\//iu;

/**
 * Reads the arrays of a NumPy .npz archive, by name. Rejects as `loadNpy` does, on a wrong
 * checksum, and when compressed arrays would inflate past `maxBytes`.
 *
 * @example
 * const { points, labels } = await io.loadNpz('data.npz');
 */
export async function loadNpz<D extends DType = DType>(
  path: FilePath,
  options?: LoadNpzOptions<D>,
): Promise<Record<string, NDArray<NoInfer<D>>>> {
  checkOptions('loadNpz', options, ['names', 'dtype', 'maxBytes']);
  const dtype = checkDTypeOption('loadNpz', options);
  if (options?.names !== undefined && !Array.isArray(options.names)) {
    throw new TypeError(`loadNpz: names is ${show(options.names)}; use a list such as ['points']`);
  }
  return withArchive('loadNpz', path, options, async ({ where, members, pick }) => {
    if (
      !options?.names &&
      SPARSE_NAMES.every((name) => members.has(name)) &&
      /^[a-z]{3}$/.test(await readWord(pick(['format'])[0]))
    ) {
      throw new TypeError(`${where}: this is a SciPy sparse matrix; use loadSparseNpz`);
    }
    const names = options?.names ?? [...members.keys()];
    const arrays: [string, NDArray][] = [];
    for (const [i, member] of pick(names).entries()) arrays.push([names[i], await readMember(member, dtype)]);
    return Object.fromEntries(arrays) as Record<string, NDArray<D>>;
  });
}

/**
 * Writes named arrays as a .npz archive. Leave them unchanged until this resolves.
 * If it rejects, an earlier file at `path` is still whole.
 *
 * @example
 * await io.saveNpz('data.npz', { points, labels }, { compress: true });
 */
export async function saveNpz(
  path: FilePath,
  arrays: Readonly<Record<string, ArrayInput>>,
  options?: SaveNpzOptions,
): Promise<void> {
  checkOptions('saveNpz', options, ['compress']);
  if (Object.prototype.toString.call(arrays) !== '[object Object]' || isNDArray(arrays)) {
    throw new TypeError(`saveNpz: arrays is ${show(arrays)}; name each array, as in { points, labels }`);
  }
  const members = Object.entries(arrays).map(([name, array]) => {
    if (UNSAFE_NAME.test(name)) {
      throw new RangeError(`saveNpz: ${show(name)} cannot name a file in an archive; use a plain name`);
    }
    return [name, encodeNpy(toNDArray(`saveNpz: array ${show(name)}`, array))] as const;
  });
  await saveArchive('saveNpz', path, members, checkFlag('saveNpz', 'compress', options?.compress));
}
