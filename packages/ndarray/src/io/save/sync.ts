// Waiting for the disk.
import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';

/** The code with which Node's permission model refuses a call. */
export const DENIED = 'ERR_ACCESS_DENIED';

/** Devices, folders on Windows and some network file systems cannot be synced, nor a folder that may not be read. */
const CANNOT_SYNC = [DENIED, 'EACCES', 'EBADF', 'EINVAL', 'EISDIR', 'ENOSYS', 'ENOTSUP', 'EPERM'];

export function hasCode(error: unknown, codes: readonly string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}

function unlessUnsupported(error: unknown): void {
  if (!hasCode(error, CANNOT_SYNC)) throw error;
}

/** The flags to write a file with. The permission model forbids syncing, so under it each write waits for the disk. */
export function writeFlags(): number {
  return constants.O_WRONLY | (process.permission ? constants.O_DSYNC : 0);
}

/** @internal */
export async function syncFile(handle: FileHandle): Promise<void> {
  await handle.datasync().catch(unlessUnsupported);
}

/** A new name outlasts a power cut only once its folder is on the disk. */
export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path);
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    unlessUnsupported(error);
  }
}
