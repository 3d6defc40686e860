import { checkOptions, show } from '../../core/checks.js';
import type { DType } from '../../core/dtype.js';
import { isContiguous } from '../../core/layout.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { showShape } from '../../core/shape.js';
import { METRICS, type Metric } from '../../kernels/metrics.js';
import { rowRange } from '../../rows/matrix.js';
import { type Parts, restore } from '../../vector-index/restore.js';
import {
  INDEX_DTYPES,
  type IndexDType,
  MAX_DIMENSIONS,
  mostRows,
  roomToGrow,
} from '../../vector-index/store.js';
import { contentsOf, VectorIndex } from '../../vector-index/vector-index.js';
import type { Create } from '../npy/decode.js';
import { type Archive, type NpzLimits, withArchive } from '../npz/archive.js';
import { readMember, readWord } from '../npz/member.js';
import type { FilePath } from '../path.js';
import { runInTurns } from '../turns.js';
import { decodeIds } from './ids.js';
import { FORMAT_VERSION } from './save.js';

const FN = 'loadIndex';

function broken({ where }: Archive, why: string): Error {
  return new Error(`${where}: the index is damaged (${why}); save it again`);
}

/** An array of one of these dtypes and of this shape, in which undefined stands for any length. */
async function read<D extends DType>(
  archive: Archive,
  name: string,
  dtypes: readonly D[],
  shape: readonly (number | undefined)[],
  create?: Create,
): Promise<NDArray<D>> {
  const array = await readMember(archive.pick([name])[0], undefined, create);
  const fits =
    array.ndim === shape.length &&
    shape.every((length, axis) => (length ?? array.shape[axis]) === array.shape[axis]);
  if (!fits || !dtypes.includes(array.dtype as D))
    throw broken(archive, `${name} is ${array.dtype} of shape ${showShape(array.shape)}`);
  return (isContiguous(array) ? array : array.copy()) as NDArray<D>;
}

async function readCount(archive: Archive, name: string): Promise<number> {
  const count = Number((await read(archive, name, ['int64'], [])).data[0]);
  if (count >= 0 && Number.isSafeInteger(count)) return count;
  throw broken(archive, `${name} is ${count}`);
}

async function checkVersion(archive: Archive): Promise<void> {
  const { where, members } = archive;
  if (!members.has('format_version'))
    throw new Error(`${where}: this is not a saved index (it has no 'format_version'); use loadNpz`);
  const version = Number((await readMember(archive.pick(['format_version'])[0])).data[0]);
  if (version > FORMAT_VERSION)
    throw new Error(
      `${where}: the index has format version ${version}, but this ndshare reads up to ${FORMAT_VERSION}; upgrade ndshare`,
    );
  if (version !== FORMAT_VERSION) throw broken(archive, `format_version is ${version}`);
}

async function readTraining(
  archive: Archive,
  [rows, cols]: readonly number[],
): Promise<Pick<Parts, 'training' | 'recall'>> {
  const has = (...names: string[]): boolean => names.some((name) => archive.members.has(name));
  if (!has('centres', 'labels', 'recall_ranks')) return {};
  const centres = await read(archive, 'centres', ['float32', 'float64'], [undefined, cols]);
  if (centres.size === 0) throw broken(archive, 'it has no centres');
  const readPartitions = async (
    name: string,
    shape: (number | undefined)[],
    least: number,
  ): Promise<NDArray<'int32'>> => {
    const array = await read(archive, name, ['int32'], shape);
    const wrong = array.data.find((partition) => partition < least || partition >= centres.shape[0]);
    if (wrong !== undefined)
      throw broken(archive, `${name} holds ${wrong}, with ${centres.shape[0]} partitions`);
    return array;
  };
  const training = { centres, labels: await readPartitions('labels', [rows], 0) };
  if (!has('recall_ranks')) return { training };
  const ranks = await readPartitions('recall_ranks', [undefined, undefined], -1);
  return { training, recall: { ranks, age: await readCount(archive, 'recall_age') } };
}

/** With room after them, so that the next `add` need not copy them all. */
const createRows: Create = (dtype, shape, fn) => {
  const [rows, cols] = shape;
  if (shape.length !== 2 || cols === 0 || rows > mostRows(cols)) return createArray(dtype, shape, fn);
  return rowRange(createArray(dtype, [Math.min(roomToGrow(0, rows), mostRows(cols)), cols], fn), 0, rows);
};

async function readIndex(archive: Archive): Promise<VectorIndex> {
  await checkVersion(archive);
  const metric = (await readWord(archive.pick(['metric'])[0])) as Metric;
  if (!Object.hasOwn(METRICS, metric)) throw broken(archive, `metric is ${show(metric)}`);
  const text = await read(archive, 'ids', ['uint8'], [undefined]);
  // The ids are decoded while other threads read the rows.
  const [rows, ids] = await Promise.all([
    read<IndexDType>(archive, 'rows', INDEX_DTYPES, [undefined, undefined], createRows),
    decodeIds(text.data),
  ]);
  const [count, dimensions] = rows.shape;
  if (dimensions < 1 || dimensions > MAX_DIMENSIONS || count > mostRows(dimensions))
    throw broken(archive, `rows has shape ${showShape(rows.shape)}`);
  if (ids?.length !== count) throw broken(archive, `ids is not a list of ${count} strings and numbers`);
  const parts = {
    rows,
    ids,
    nextId: await readCount(archive, 'next_id'),
    ...(await readTraining(archive, rows.shape)),
  };
  const index = new VectorIndex({ dimensions, metric, dtype: rows.dtype });
  await runInTurns(restore(archive.where, contentsOf(FN, index), parts));
  return index;
}

/**
 * Reads an index that `saveIndex` wrote. Rejects as `loadNpz` does, on a damaged index, and on one from a newer release.
 *
 * @example
 * const index = await io.loadIndex('words.npz');
 */
export async function loadIndex(path: FilePath, options?: NpzLimits): Promise<VectorIndex> {
  checkOptions(FN, options, ['maxBytes']);
  return withArchive(FN, path, options, readIndex);
}
