// Replacing a file by renaming a finished one onto it, or else by writing over it.
import { constants, type Stats } from 'node:fs';
import { access, chmod, chown, type FileHandle, open, rename, stat, unlink } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { PIECE_BYTES } from '../tuning.js';
import { type Pieces, writePieces } from './pieces.js';
import { DENIED, hasCode, syncFile, syncFolder, writeFlags } from './sync.js';

/** The folder takes no new file, or the file is a mount point or another user's in a sticky folder. */
const CANNOT_REPLACE = [DENIED, 'EACCES', 'EBUSY', 'EPERM', 'EROFS', 'EXDEV'];

const done = (call: Promise<void>): Promise<boolean> =>
  call.then(
    () => true,
    () => false,
  );

/** @internal Writes into the file itself, which is not atomic. */
export async function overwrite(path: string, pieces: Pieces): Promise<FileHandle> {
  const flags = writeFlags() | constants.O_TRUNC;
  // Linux refuses O_CREAT on another user's file in a sticky folder, even if it may be written.
  // Node on Windows refuses O_TRUNC without it, as EINVAL.
  const handle = await open(path, flags).catch((error) =>
    hasCode(error, ['ENOENT', 'EINVAL']) ? open(path, flags | constants.O_CREAT) : Promise.reject(error),
  );
  try {
    await writePieces(handle, pieces);
    await syncFile(handle);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** Gives a new file the owner and mode of the old. False if it may not have that owner. */
async function inherit(handle: FileHandle, path: string, { uid, gid, mode }: Stats): Promise<boolean> {
  // The permission model allows these by path alone, which is otherwise the less safe way.
  const byPath = Boolean(process.permission);
  const now = await handle.stat();
  const isOwned =
    (now.uid === uid && now.gid === gid) ||
    (await done(byPath ? chown(path, uid, gid) : handle.chown(uid, gid)));
  // The umask may have taken bits from the old mode. Some file systems have no modes.
  await done(byPath ? chmod(path, mode) : handle.chmod(mode));
  return isOwned;
}

/** Undefined where only writing over the file can work. */
function attempt<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error) => (hasCode(error, CANNOT_REPLACE) ? undefined : Promise.reject(error)));
}

/** @internal Puts `pieces` at `path`, which is no link, and returns the file still open. */
export async function replace(path: string, pieces: Pieces): Promise<FileHandle> {
  const old = await attempt(
    stat(path).catch((error) => (hasCode(error, ['ENOENT']) ? null : Promise.reject(error))),
  );
  // A rename would replace a device such as /dev/null, and what may not be looked at could be one.
  if (old === undefined || (old && !old.isFile())) return overwrite(path, pieces);
  if (old) await access(path, constants.W_OK);
  const folder = dirname(path);
  const temporary = `${folder}${sep}.ndshare-${crypto.randomUUID()}.tmp`;
  const flags = writeFlags() | constants.O_CREAT | constants.O_EXCL;
  const handle = await attempt(open(temporary, flags, old ? 0o600 : 0o666));
  if (!handle) return overwrite(path, pieces);
  let isPlaced = false;
  try {
    // A rename would part the file from its other names, or from its owner.
    const canRename = !old || (old.nlink <= 1 && (await inherit(handle, temporary, old)));
    await writePieces(handle, pieces);
    if (canRename) await syncFile(handle);
    if (canRename && (await attempt(rename(temporary, path).then(() => true)))) {
      await syncFolder(folder);
      isPlaced = true;
      return handle;
    }
    // The old file is touched only now, when all of the new one has been made.
    const finished = await open(temporary);
    const content = finished.createReadStream({ highWaterMark: PIECE_BYTES, autoClose: false });
    return await overwrite(path, content).finally(() => finished.close());
  } finally {
    if (!isPlaced) await handle.close().finally(() => done(unlink(temporary)));
  }
}
