// From arrays to a file's bytes, a piece at a time, so that no view is ever copied whole.
import { DTYPES } from '../../core/dtype.js';
import { isContiguous } from '../../core/layout.js';
import type { NDArray } from '../../core/ndarray.js';
import { PIECE_BYTES } from '../tuning.js';
import { descrOf } from './descr.js';
import { formatHeader } from './header.js';

/** The elements' bytes in row-major order. */
export function* elementBytes(array: NDArray): Generator<Uint8Array> {
  const itemBytes = DTYPES[array.dtype].bytes;
  const total = array.size * itemBytes;
  if (isContiguous(array)) {
    const start = array.data.byteOffset + array.offset * itemBytes;
    for (let done = 0; done < total; done += PIECE_BYTES) {
      yield new Uint8Array(array.data.buffer, start + done, Math.min(PIECE_BYTES, total - done));
    }
    return;
  }
  const rows = array.shape[0];
  const step = Math.floor(PIECE_BYTES / (total / rows));
  for (let row = 0; row < rows; row += step || 1) {
    yield* elementBytes(step ? array.slice(`${row}:${row + step}`).copy() : array.slice(row));
  }
}

/** A file's bytes and their number. */
export interface Encoded {
  readonly size: number;
  pieces(): Iterable<Uint8Array>;
}

/** The array as a .npy file. As in NumPy, only a column-major array is written in Fortran order. */
export function encodeNpy(array: NDArray): Encoded {
  const fortran = !isContiguous(array) && isContiguous(array.T);
  const header = formatHeader(descrOf(array.dtype), array.shape, fortran);
  return {
    size: header.length + array.size * DTYPES[array.dtype].bytes,
    *pieces(): Generator<Uint8Array> {
      yield header;
      yield* elementBytes(fortran ? array.T : array);
    },
  };
}

/** ASCII text as a 0-d array of bytes. */
export function encodeWord(word: string): Encoded {
  const bytes = Buffer.concat([formatHeader(`|S${word.length}`, []), Buffer.from(word)]);
  return { size: bytes.length, pieces: () => [bytes] };
}
