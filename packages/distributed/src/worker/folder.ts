// The data folder, which is all of the disk that a job may reach.
import { randomUUID } from 'node:crypto';
import { access, constants, lstat, mkdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type * as nd from '../../../ndarray/src/internal.js';
import { explain } from '../../../ndarray/src/io/files.js';
import { openNpy, saveNpy } from '../../../ndarray/src/io/index.js';
import { showPath } from '../jobs.js';

/** A file as it is now. */
export interface Located {
  readonly file: string;
  /** Differs once the file has been written or replaced. */
  readonly stamp: string;
  /** The same, even if its time was set back. But it also differs once its owner or mode has changed. */
  readonly strictStamp: string;
}

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}

function onLabels(folder: string, error: unknown): never {
  throw explain(`labels: the folder of labels ${showPath(folder)}`, error);
}

/** Shards have two axes, so nothing that passes can be one. */
async function holdsLabels(file: string): Promise<boolean> {
  const opened = await openNpy(file).catch(() => undefined);
  await opened?.close();
  return opened?.dtype === 'int32' && opened.shape.length === 1;
}

export class Folder {
  private constructor(readonly root: string) {}

  static async open(fn: string, path: string): Promise<Folder> {
    const root = await realpath(path).catch((error) =>
      Promise.reject(explain(`${fn}: --data ${path}`, error)),
    );
    if (!(await stat(root)).isDirectory()) throw new Error(`${fn}: --data ${path} is a file; give a folder`);
    return new Folder(root);
  }

  async locate(path: string): Promise<Located> {
    const real = await realpath(this.resolve(path)).catch((error) => Promise.reject(explain('shard', error)));
    const file = this.inside(real, path);
    const { ino, size, mtimeNs, ctimeNs } = await stat(file, { bigint: true });
    const stamp = `${ino} ${size} ${mtimeNs}`;
    return { file, stamp, strictStamp: `${stamp} ${ctimeNs}` };
  }

  /** Where a shard's labels go. Throws if that is outside or cannot be written, or if anything but labels is there. */
  async labelFile(folder: string, shard: string): Promise<string> {
    const path = relative(this.root, join(this.resolve(folder), relative(this.root, this.resolve(shard))));
    const fail = (error: unknown): never => onLabels(folder, error);
    const file = join(await this.realFolder(dirname(this.resolve(path)), path).catch(fail), basename(path));
    const old = await lstat(file).catch(ifMissing).catch(fail);
    if (!old || (old.isFile() && (await holdsLabels(file)))) return file;
    throw new RangeError(
      `labels: its labels would replace ${showPath(path)}, which is not a file of labels; name another folder`,
    );
  }

  /**
   * A reader sees the old file or the new. `saveNpy` alone would write into a file that has several names.
   * The draft's folder is named after the job, so whoever redoes it clears away what a killed worker left.
   */
  async writeLabels(folder: string, shard: string, labels: nd.NDArray, job: string): Promise<void> {
    const drafts = join(dirname(await this.labelFile(folder, shard)), `.ndshare-${job}.tmp`);
    const clear = (): Promise<void> => rm(drafts, { recursive: true, force: true });
    const draft = join(drafts, randomUUID());
    try {
      await clear();
      await mkdir(drafts, { recursive: true });
      await saveNpy(draft, labels);
      await rename(draft, await this.labelFile(folder, shard));
    } catch (error) {
      onLabels(folder, error);
    } finally {
      await clear();
    }
  }

  /** Refuses a path by its text, before the disk can tell whether it exists. */
  private resolve(path: string): string {
    if (isAbsolute(path))
      throw new RangeError(`path: ${showPath(path)} is absolute; give it from the data folder`);
    return this.inside(resolve(this.root, path), path);
  }

  private inside(file: string, path: string): string {
    const way = relative(this.root, file);
    if (way.split(sep)[0] !== '..' && !isAbsolute(way)) return file;
    throw new RangeError(`path: ${showPath(path)} leads outside the data folder; use a path inside it`);
  }

  /** Follows the links of a folder whose last parts may not exist yet. */
  private async realFolder(folder: string, path: string): Promise<string> {
    if (!(await lstat(folder).catch(ifMissing)))
      return join(await this.realFolder(dirname(folder), path), basename(folder));
    const real = this.inside(await realpath(folder), path);
    await access(real, constants.W_OK);
    return real;
  }
}
