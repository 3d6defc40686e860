// Calls into HDF5, whose failures become errors. Left alone, it prints them and carries on, reads zeros
// past the end of a file and in place of a missing one, and opens any path that a file names.
import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, sep } from 'node:path';
import { show } from '../../core/checks.js';
import type { Hdf5Library } from '../libraries.js';

const STDERR = 2;
/** Emscripten's number for ENOENT. */
const NO_SUCH_FILE = 44;

type Transfer = (
  stream: { fd: number },
  heap: Int8Array,
  at: number,
  length: number,
  position?: number,
) => number;

/** The part of Emscripten's file system through which HDF5 reaches the outside. */
interface FileSystem {
  open(path: string, ...rest: unknown[]): unknown;
  read: Transfer;
  write: Transfer;
  ErrnoError: new (errno: number) => Error;
}

/** What happened during one call. */
interface Trace {
  /** HDF5's error stack, from the outermost function inwards. */
  printed: string;
  isCutOff: boolean;
  /** For the name of each file that it looked for, whether it was opened. It tries several folders. */
  readonly sought: Map<string, boolean>;
}

function isInside(folder: string, path: string): boolean {
  try {
    const way = relative(folder, realpathSync(path));
    return !isAbsolute(way) && way.split(sep)[0] !== '..';
  } catch {
    return false;
  }
}

/** The program may use h5wasm too, so its file system is changed for one synchronous call only. */
function traced<T>(library: Hdf5Library, path: string, trace: Trace, call: () => T): T {
  const fs = library.FS as unknown as FileSystem;
  const plugins = library.get_plugin_search_paths();
  const { open, read, write } = fs;
  fs.open = (other, ...rest) => {
    if (plugins.includes(other) || plugins.includes(dirname(other))) return open(other, ...rest);
    const isAllowed = other === path || isInside(dirname(path), other);
    trace.sought.set(basename(other), isAllowed || (trace.sought.get(basename(other)) ?? false));
    if (!isAllowed) throw new fs.ErrnoError(NO_SUCH_FILE);
    return open(other, ...rest);
  };
  fs.read = (stream, heap, at, length, position) => {
    const count = read(stream, heap, at, length, position);
    trace.isCutOff ||= count === 0 && length > 0;
    return count;
  };
  fs.write = (stream, heap, at, length, position) => {
    if (stream.fd !== STDERR) return write(stream, heap, at, length, position);
    trace.printed += Buffer.from(heap.buffer, at, length).toString();
    return length;
  };
  try {
    return call();
  } finally {
    Object.assign(fs, { open, read, write });
  }
}

function faultOf({ printed, isCutOff, sought }: Trace, thrown: Error | undefined): string | undefined {
  const absent = [...sought].find(([, isOpened]) => !isOpened);
  if (absent) return `its data is in ${show(absent[0])}, which is not in this file's folder; put it there`;
  if (/file signature not found/.test(printed)) {
    return 'this is not an HDF5 file (its signature is missing); check the path';
  }
  if (isCutOff || /truncated file/.test(printed)) return 'the file is cut off; copy or save it again';
  if (/already open for write/.test(printed)) {
    return 'the file is being written, or was never closed; close it, or mend it with `h5clear -s`';
  }
  const filter = /required filter (.*) is not registered/.exec(printed)?.[1];
  if (filter) {
    return `it is compressed with the filter ${filter}, which h5wasm lacks; in h5py, save it with compression='gzip'`;
  }
  // h5wasm asks in vain to reorder the bytes of an enum, and then reads it as it is.
  const frames = [...printed.matchAll(/#\d+: .*? in (?!H5T_*set_order)\w+\(\): (.*)/g)];
  const innermost = frames.at(-1)?.[1] ?? thrown?.message;
  return innermost && `the file is damaged (${innermost}); copy or save it again`;
}

/**
 * Runs `call` on the file at the real path `path`, and throws if anything went wrong in it.
 * `call` may look at the files that have been sought so far.
 */
export function callHdf5<T>(
  library: Hdf5Library,
  where: string,
  path: string,
  call: (sought: ReadonlyMap<string, boolean>) => T,
): T {
  const trace: Trace = { printed: '', isCutOff: false, sought: new Map() };
  let result: T | undefined;
  let thrown: Error | undefined;
  try {
    result = traced(library, path, trace, () => call(trace.sought));
  } catch (error) {
    thrown = error instanceof Error ? error : new Error('HDF5 gave up');
  }
  const fault = faultOf(trace, thrown);
  if (fault) throw new Error(`${where}: ${fault}`, { cause: trace.printed || thrown });
  return result as T;
}
