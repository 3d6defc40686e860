// Where a path leads: to a file that may not exist yet, or to one of this process's own descriptors.
import { createWriteStream } from 'node:fs';
import { readlink, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, sep } from 'node:path';
import type { Writable } from 'node:stream';
import type { Pieces } from './pieces.js';

/** As on Linux. Past it, opening the path reports the loop. */
const MAX_LINKS = 40;
const DESCRIPTORS = new RegExp(`^(/dev|/proc/${process.pid}(/task/\\d+)?)/fd$`);

/** The path after every link, or the number of the descriptor that a name such as /dev/stdout stands for. */
export async function destinationOf(name: string): Promise<string | number> {
  let path = name;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const folder = await realpath(dirname(path)).catch(() => dirname(path));
    if (DESCRIPTORS.test(folder) && /^\d+$/.test(basename(path))) return Number(basename(path));
    const link = await readlink(path).catch(() => undefined);
    if (link === undefined) return path;
    // Not `join`, which would cancel a '..' against a name that is itself a link.
    path = isAbsolute(link) ? link : folder + sep + link;
  }
  return name;
}

/** Writes after what the program has written there. Opening the path again would start at 0, or fail on a socket. */
export async function writeToDescriptor(fd: number, pieces: Pieces): Promise<void> {
  const stream: Writable =
    fd === 1 ? process.stdout : fd === 2 ? process.stderr : createWriteStream('', { fd, autoClose: false });
  // A failed write is reported to its callback, and then again as an event.
  const ignore = (): void => {};
  for await (const piece of pieces) {
    stream.once('error', ignore);
    await new Promise<void>((resolve, reject) =>
      stream.write(piece, (error) => (error ? reject(error) : resolve())),
    );
    stream.off('error', ignore);
  }
}
