// The limit on what a small file may claim to hold.
import { checkInteger } from '../core/checks.js';

export const DEFAULT_MAX_BYTES = 16 * 2 ** 30;

/** The limit that `loadHdf5` and `loadParquet` share. */
export interface MaxBytesOption {
  /** The most bytes that the data may inflate to. The default is 16 GiB, or the file's size if that is more. */
  maxBytes?: number;
}

/** Throws if `bytes` of data are more than a file of `size` bytes may inflate to. */
export function checkInflated(where: string, size: number, bytes: number, options: MaxBytesOption): void {
  const maxBytes = options.maxBytes ?? Math.max(DEFAULT_MAX_BYTES, size);
  if (bytes <= checkInteger(where, 'maxBytes', maxBytes, 0)) return;
  throw new RangeError(
    `${where}: the data would inflate to ${bytes} bytes but maxBytes is ${maxBytes}; raise it if you trust the file`,
  );
}
