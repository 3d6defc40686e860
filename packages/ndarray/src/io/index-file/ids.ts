// Ids as the bytes of a JSON list, which keeps strings and numbers apart and which Python reads as it is.
// It comes in lines, since all of it may be too long for one string. JSON has no line end inside a value.

import type { Id } from '../../vector-index/ids.js';
import { takingTurns } from '../turns.js';

const IDS_A_LINE = 4096;
const LINE_END = 10;

/** The ids at these positions. */
export async function encodeIds(ids: readonly Id[], positions: Int32Array): Promise<Buffer[]> {
  const turn = takingTurns();
  const lines = [Buffer.from('[\n')];
  for (let first = 0; first < positions.length; first += IDS_A_LINE) {
    const list = JSON.stringify(
      Array.from(positions.subarray(first, first + IDS_A_LINE), (position) => ids[position]),
    );
    lines.push(Buffer.from(`${list.slice(1, -1)}${first + IDS_A_LINE < positions.length ? ',' : ''}\n`));
    await turn();
  }
  return [...lines, Buffer.from(']')];
}

/** Strings with nothing escaped in them. */
const PLAIN_STRINGS = /^"[^"\\]*"(?:,"[^"\\]*")*$/;

/** JSON.parse interns each short string, which takes four times as long as splitting does. */
function parseLine(line: string): unknown[] {
  const isPlain = line.length < 2 ** 20 && PLAIN_STRINGS.test(line);
  return isPlain ? line.slice(1, -1).split('","') : JSON.parse(`[${line}]`);
}

/** Undefined if the bytes are not such a list. */
export async function decodeIds(bytes: Uint8Array): Promise<Id[] | undefined> {
  const turn = takingTurns();
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const ids: Id[] = [];
  const last = text.length - 1;
  if (text.toString('latin1', 0, 1) !== '[' || text.toString('latin1', last) !== ']') return undefined;
  for (let start = 1, end = 0; start < last; start = end + 1) {
    end = text.indexOf(LINE_END, start);
    if (end < 0) end = last;
    try {
      for (const id of parseLine(text.toString('utf8', start, end).replace(/,$/, ''))) {
        if (typeof id !== 'string' && !Number.isFinite(id)) return undefined;
        ids.push(id as Id);
      }
    } catch {
      return undefined;
    }
    await turn();
  }
  return ids;
}
