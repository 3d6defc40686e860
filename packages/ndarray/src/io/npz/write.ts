import { Readable } from 'node:stream';
import { saveFile } from '../files.js';
import { zipWriter } from '../libraries.js';
import type { Encoded } from '../npy/encode.js';
import type { FilePath } from '../path.js';

/** Options of `saveNpz` and `saveSparseNpz`. */
export interface SaveNpzOptions {
  /** Whether to deflate the arrays. As in NumPy and SciPy, the default is false for `saveNpz` and true for `saveSparseNpz`. */
  compress?: boolean;
}

/** Writes each .npy under its name. yazl switches to ZIP64 where sizes need it. */
export async function saveArchive(
  fn: string,
  path: FilePath,
  members: readonly (readonly [name: string, npy: Encoded])[],
  compress: boolean,
): Promise<void> {
  const yazl = await zipWriter();
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): void => void output.destroy(error);
  zip.on('error', fail);
  // With a fixed date, as in NumPy, the same arrays always give the same file.
  const options = { compress, mtime: new Date(1980, 0, 1), forceDosTimestamp: true };
  for (const [name, { size, pieces }] of members) {
    zip.addReadStreamLazy(`${name}.npy`, { ...options, size }, (ready) => {
      ready(null, Readable.from(pieces(), { objectMode: false }).on('error', fail));
    });
  }
  zip.end();
  try {
    await saveFile(fn, path, output);
  } finally {
    output.destroy();
  }
}
