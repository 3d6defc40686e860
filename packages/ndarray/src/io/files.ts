// Opening, reading and safely replacing files, for every format.
import { constants, type Stats } from 'node:fs';
import { access, type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { checkPath, type FilePath } from './path.js';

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

export type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** @internal Writes every piece, from `position` or else from where the file stands. */
export async function writePieces(handle: FileHandle, pieces: Pieces, position?: number): Promise<void> {
  let written = 0;
  for await (const piece of pieces) {
    for (let done = 0; done < piece.length; ) {
      const at = position === undefined ? null : position + written;
      const { bytesWritten } = await handle.write(piece, done, piece.length - done, at);
      done += bytesWritten;
      written += bytesWritten;
    }
  }
}

async function replace(name: string, old: Stats | undefined, pieces: Pieces): Promise<FileHandle> {
  // A rename would replace a device such as /dev/null, so those are written in place.
  const inPlace = old && !old.isFile();
  if (old) await access(name, constants.W_OK);
  const target = old && !inPlace ? await realpath(name) : name;
  const temporary = join(dirname(target), `.ndshare-${crypto.randomUUID()}.tmp`);
  const handle = await (inPlace ? open(name, 'w') : open(temporary, 'wx', old?.mode));
  try {
    await writePieces(handle, pieces);
    if (inPlace) return handle;
    // The umask may have taken bits from the old mode. Some file systems have no modes.
    if (old) await handle.chmod(old.mode).catch(() => {});
    await handle.datasync();
    await rename(temporary, target);
    return handle;
  } catch (error) {
    await handle.close();
    await rm(temporary, { force: true });
    throw error;
  }
}

/** @internal Puts a new file at `path` once all of it is on disk, and returns it still open. */
export async function replaceFile(fn: string, path: FilePath, pieces: Pieces): Promise<FileHandle> {
  const name = checkPath(fn, path);
  try {
    return await replace(name, await stat(name).catch(() => undefined), pieces);
  } catch (error) {
    throw explain(`${fn}: ${name}`, error);
  }
}

export async function saveFile(fn: string, path: FilePath, pieces: Pieces): Promise<void> {
  await (await replaceFile(fn, path, pieces)).close();
}
