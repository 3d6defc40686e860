import type { FileHandle } from 'node:fs/promises';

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
