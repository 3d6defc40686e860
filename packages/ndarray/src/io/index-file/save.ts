// docs/vector-index.md describes the file.

import { resolve } from 'node:path';
import { toNDArray } from '../../core/convert.js';
import { DTYPES } from '../../core/dtype.js';
import { createArray, type NDArray } from '../../core/ndarray.js';
import { runInline } from '../../core/plan.js';
import { rowRange } from '../../rows/matrix.js';
import { takeRows } from '../../vector-index/store.js';
import { contentsOf, type VectorIndex } from '../../vector-index/vector-index.js';
import { descrOf } from '../npy/descr.js';
import { type Encoded, elementBytes, encodeNpy, encodeWord } from '../npy/encode.js';
import { formatHeader } from '../npy/header.js';
import { saveArchive } from '../npz/write.js';
import { checkPath, type FilePath } from '../path.js';
import { PIECE_BYTES } from '../tuning.js';
import { encodeIds } from './ids.js';

export const FORMAT_VERSION = 1;

const FN = 'saveIndex';

/** The listed rows as a .npy file. Only a piece that has gaps is copied. */
function encodeRows(data: NDArray, list: Int32Array): Encoded {
  const {
    dtype,
    shape: [, cols],
  } = data;
  const header = formatHeader(descrOf(dtype), [list.length, cols], false);
  const rowBytes = cols * DTYPES[dtype].bytes;
  return {
    size: header.length + list.length * rowBytes,
    *pieces(): Generator<Uint8Array> {
      yield header;
      for (let first = 0, most = Math.ceil(PIECE_BYTES / 4 / rowBytes); first < list.length; first += most) {
        const part = list.subarray(first, first + most);
        const hasGaps = part[part.length - 1] - part[0] >= part.length;
        const piece = hasGaps
          ? createArray(dtype, [part.length, cols])
          : rowRange(data, part[0], part.length);
        if (hasGaps) runInline(takeRows(data, part, piece));
        yield* elementBytes(piece);
      }
    },
  };
}

function encodeBytes(pieces: readonly Buffer[]): Encoded {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const header = formatHeader(descrOf('uint8'), [length], false);
  return { size: header.length + length, pieces: () => [header, ...pieces] };
}

const encodeInteger = (value: number): Encoded => encodeNpy(toNDArray(FN, value, 'int64'));

/** The last save to each path that is under way. */
const saves = new Map<string, Promise<void>>();

/** A slow save of an earlier state must not replace a later one. */
async function afterEarlierSaves(path: string, save: () => Promise<void>): Promise<void> {
  const saving = (saves.get(path) ?? Promise.resolve()).then(save, save);
  saves.set(path, saving);
  try {
    await saving;
  } finally {
    if (saves.get(path) === saving) saves.delete(path);
  }
}

/**
 * Writes an index as it is at the call, with its training, as a .npz archive that NumPy can open. The index may
 * change meanwhile. If it rejects, an earlier file at `path` is still whole.
 *
 * @example
 * await io.saveIndex('words.npz', new nd.VectorIndex({ dimensions: 3 }));
 */
export async function saveIndex(path: FilePath, index: VectorIndex): Promise<void> {
  const { view, metric, nextId, changes } = contentsOf(FN, index);
  const { store, partitions, calibration } = view;
  const living = store.living();
  const members: [string, Encoded][] = [
    ['format_version', encodeInteger(FORMAT_VERSION)],
    ['metric', encodeWord(metric)],
    ['next_id', encodeInteger(nextId)],
    ['rows', encodeRows(store.rows(), living)],
  ];
  if (partitions) {
    const labels = createArray('int32', [living.length]);
    for (let i = 0; i < living.length; i++) labels.data[i] = partitions.labels[living[i]];
    members.push(['centres', encodeNpy(partitions.centres.data)], ['labels', encodeNpy(labels)]);
  }
  if (calibration)
    members.push(
      ['recall_ranks', encodeNpy(calibration.ranks)],
      ['recall_age', encodeInteger(changes - calibration.changes)],
    );
  await afterEarlierSaves(resolve(checkPath(FN, path)), async () => {
    members.push(['ids', encodeBytes(await encodeIds(store.ids, living))]);
    await saveArchive(FN, path, members, false);
  });
}
