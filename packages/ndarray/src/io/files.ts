// Opening, reading and safely replacing files, for every format.
import { type FileHandle, open, stat } from 'node:fs/promises';
import { checkPath, type FilePath } from './path.js';
import { destinationOf, writeToDescriptor } from './save/destination.js';
import type { Pieces } from './save/pieces.js';
import { overwrite, replace } from './save/replace.js';

/** Fills `target` with the bytes from `position` on, or throws. */
export type ReadAt = (target: Uint8Array, position: number) => Promise<void>;

/** A file that is open for reading. */
export interface Input {
  /** The start of every message about this file: `function: path`. */
  readonly where: string;
  readonly size: number;
  readonly read: ReadAt;
  close(): Promise<void>;
}

const REMEDIES: Record<string, string> = {
  ENOENT: 'no such file or folder; check the path',
  ENOTDIR: 'part of the path is a file, not a folder; check the path',
  EISDIR: 'this is a folder; give the path of a file',
  EACCES: 'permission denied; check who may use the file and its folder',
  ENOSPC: 'the disk is full; free some space and try again',
};

/** A system error that names the function and the caller's path, and keeps its `code`. */
export function explain(where: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  const explained = new Error(`${where}: ${REMEDIES[code] ?? message} (${code})`, { cause: error });
  return Object.assign(explained, { code });
}

export async function openInput(fn: string, path: FilePath): Promise<Input> {
  const name = checkPath(fn, path);
  const where = `${fn}: ${name}`;
  const fail = (error: unknown): never => {
    throw explain(where, error);
  };
  // Looked at first, because opening a pipe waits for its writer.
  const kind = await stat(name).catch(fail);
  if (kind.isDirectory()) throw new Error(`${where}: ${REMEDIES.EISDIR}`);
  if (!kind.isFile()) throw new Error(`${where}: this is a pipe or a device; save its data to a file first`);
  const handle = await open(name).catch(fail);
  const { size } = await handle.stat();
  const read: ReadAt = async (target, position) => {
    for (let done = 0; done < target.length; ) {
      const { bytesRead } = await handle
        .read(target, done, target.length - done, position + done)
        .catch(fail);
      if (bytesRead === 0) throw new Error(`${where}: the file is cut off; copy or save it again`);
      done += bytesRead;
    }
  };
  return { where, size, read, close: () => handle.close() };
}

export async function withInput<T>(
  fn: string,
  path: FilePath,
  use: (input: Input) => Promise<T>,
): Promise<T> {
  const input = await openInput(fn, path);
  try {
    return await use(input);
  } finally {
    await input.close();
  }
}

async function explained<T>(fn: string, path: FilePath, save: (name: string) => Promise<T>): Promise<T> {
  const name = checkPath(fn, path);
  return save(name).catch((error) => Promise.reject(explain(`${fn}: ${name}`, error)));
}

/** @internal Puts `pieces` in place of any file at `path`, and returns the file still open. */
export function replaceFile(fn: string, path: FilePath, pieces: Pieces): Promise<FileHandle> {
  return explained(fn, path, async (name) => {
    const target = await destinationOf(name);
    return typeof target === 'number' ? overwrite(name, pieces) : replace(target, pieces);
  });
}

/** Writes `pieces` to `path`: all or nothing, wherever a file can be replaced. */
export function saveFile(fn: string, path: FilePath, pieces: Pieces): Promise<void> {
  return explained(fn, path, async (name) => {
    const target = await destinationOf(name);
    if (typeof target === 'number') await writeToDescriptor(target, pieces);
    else await (await replace(target, pieces)).close();
  });
}
