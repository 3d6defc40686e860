// An open HDF5 file, and the data sets in it.
import { realpath } from 'node:fs/promises';
import { sep } from 'node:path';
import { show } from '../../core/checks.js';
import { type Input, openInput } from '../files.js';
import { type Hdf5Library, hdf5Library } from '../libraries.js';
import { checkPath, type FilePath } from '../path.js';
import { callHdf5 } from './calls.js';

const MAX_LISTED = 50;

export interface OpenFile {
  readonly input: Input;
  readonly library: Hdf5Library;
  readonly id: bigint;
  call<T>(where: string, call: (sought: ReadonlyMap<string, boolean>) => T): T;
  close(): Promise<void>;
}

export async function openFile(fn: string, path: FilePath): Promise<OpenFile> {
  const input = await openInput(fn, path);
  try {
    const library = await hdf5Library(input.where);
    // HDF5 seeks a linked file beside this one, and knows only '/' to end a folder's name.
    const real = (await realpath(checkPath(fn, path))).replaceAll(sep, '/');
    const call: OpenFile['call'] = (where, action) => callHdf5(library, where, real, action);
    const id = call(input.where, () => {
      const opened = library.open(real, library.H5F_ACC_RDONLY, false, -1, -1);
      if (opened < 0n) throw new Error('it cannot be opened');
      return opened;
    });
    const close = async (): Promise<void> => {
      await input.close();
      call(input.where, () => library.close_file(id));
    };
    return { input, library, id, call, close };
  } catch (error) {
    await input.close();
    throw error;
  }
}

/** The path of the data set that was asked for, or of the only one. */
export function findDataset(
  { input: { where }, library, id, call }: OpenFile,
  name: string | undefined,
): string {
  const typeOf = (path: string): number => call(where, () => library.get_type(id, path));
  // A link that leads nowhere, or a path through a data set, names no data set.
  const isDataset = (path: string): boolean => {
    try {
      return typeOf(path) === library.H5G_DATASET;
    } catch {
      return false;
    }
  };
  if (name !== undefined && isDataset(name)) return name;
  const links = call(where, () => library.get_names(id, '/', true));
  // A link that exists but cannot be followed has a better error than "no data set".
  if (name !== undefined && links.includes(name.replace(/^\//, ''))) typeOf(name);
  const names = links.filter(isDataset);
  if (name === undefined && names.length === 1) return names[0];
  const listed = names.slice(0, MAX_LISTED).map((path) => `'${path}'`);
  if (names.length > MAX_LISTED) listed.push(`and ${names.length - MAX_LISTED} more`);
  const fault = name === undefined ? 'dataset is missing' : `there is no data set ${show(name)}`;
  throw new Error(`${where}: ${fault}; the file has ${listed.join(', ') || 'no data sets'}`);
}
