// The members of a ZIP archive. yauzl reads the directory; member.ts reads the data.

import type { Entry, ZipFile } from 'yauzl';
import { checkInteger, show } from '../../core/checks.js';
import { type Input, withInput } from '../files.js';
import { DEFAULT_MAX_BYTES } from '../inflation.js';
import { zipReader } from '../libraries.js';
import type { FilePath } from '../path.js';
import { damaged, type Member, STORED } from './member.js';

const DEFLATED = 8;
const UTF8_NAME = 0x800;
const DIRECTORY_ENTRY = 'PK\x01\x02';
const END_RECORD = 'PK\x05\x06';
/** The end record, without its comment of up to 64 KiB, whose length is its last field. */
const END_RECORD_BYTES = 22;

type Yauzl = Awaited<ReturnType<typeof zipReader>>;

/** The limit that `loadNpz` and `loadSparseNpz` share. */
export interface NpzLimits {
  /** The most bytes that the compressed arrays may inflate to, all together. The default is 16 GiB. */
  maxBytes?: number;
}

export interface Archive {
  readonly where: string;
  /** The arrays, by name without `.npy`. */
  readonly members: ReadonlyMap<string, Member>;
  /** The named members, once they are known to exist and to be within the limit. */
  pick(names: readonly string[]): Member[];
}

async function textAt({ read, size }: Input, position: number, length: number): Promise<string> {
  const bytes = Buffer.alloc(Math.min(length, size - position));
  await read(bytes, position);
  return bytes.toString('latin1');
}

/** The size without any bytes after the archive, which NumPy ignores and yauzl refuses. */
async function archiveSize(input: Input): Promise<number> {
  const start = Math.max(0, input.size - END_RECORD_BYTES - 2 ** 16);
  const tail = await textAt(input, start, input.size - start);
  const at = tail.lastIndexOf(END_RECORD, tail.length - END_RECORD_BYTES);
  if (at < 0) return input.size;
  const end = at + END_RECORD_BYTES;
  const commentBytes = tail.charCodeAt(end - 2) + 256 * tail.charCodeAt(end - 1) || 0;
  return Math.min(input.size, start + end + commentBytes);
}

async function openZip(yauzl: Yauzl, input: Input): Promise<ZipFile> {
  const { read } = input;
  const size = await archiveSize(input);
  class Reader extends yauzl.RandomAccessReader {
    override read(
      to: Buffer,
      offset: number,
      length: number,
      at: number,
      done: (error: Error | null) => void,
    ): void {
      if (at + length > size) done(new Error('a record lies past the end of the file'));
      else read(to.subarray(offset, offset + length), at).then(() => done(null), done);
    }
  }
  // Names are only keys here and nothing is extracted, so yauzl must not check or change them as paths.
  return yauzl.fromRandomAccessReaderPromise(new Reader(), size, { autoClose: false, decodeStrings: false });
}

async function listEntries(yauzl: Yauzl, input: Input): Promise<[entry: Entry, dataStart: number][]> {
  const zip = await openZip(yauzl, input);
  const entries: [Entry, number][] = [];
  for await (const entry of zip.eachEntry()) {
    const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
    entry.fileName = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, true);
    // No checksum covers a name, but it is stored twice.
    const local = await zip.readLocalFileHeaderPromise(entry);
    const flagsDiffer = (local.generalPurposeBitFlag ^ generalPurposeBitFlag) & UTF8_NAME;
    if (flagsDiffer || !local.fileName.equals(fileNameRaw)) {
      throw new Error(`${show(entry.fileName)} has two different names`);
    }
    entries.push([entry, local.fileDataStart]);
  }
  const next = await textAt(input, Number(zip.readEntryCursor), DIRECTORY_ENTRY.length);
  if (next === DIRECTORY_ENTRY || !next.startsWith('PK')) throw new Error('its members are miscounted');
  // Members that overlap would let a small file claim any amount of memory.
  const total = entries.reduce((sum, [entry]) => sum + entry.compressedSize, 0);
  if (total > input.size) throw new Error('its members overlap');
  return entries;
}

async function readMembers(input: Input): Promise<Map<string, Member>> {
  if ((await textAt(input, 0, 6)) === '\x93NUMPY') {
    throw new Error(`${input.where}: this is a .npy file, not a .npz archive; use loadNpy`);
  }
  const entries = await listEntries(await zipReader(), input).catch((cause) => {
    throw damaged(input.where, cause.message, cause);
  });
  const members = new Map<string, Member>();
  for (const [entry, start] of entries) {
    const { fileName, compressionMethod: method, compressedSize, uncompressedSize: size, crc32 } = entry;
    if (!fileName.endsWith('.npy') || fileName.startsWith('__MACOSX/')) continue;
    const name = fileName.slice(0, -'.npy'.length);
    const where = `${input.where}: array ${show(name)}`;
    if (entry.isEncrypted() || (method !== STORED && method !== DEFLATED)) {
      const how = entry.isEncrypted() ? 'encrypted' : `compressed by ZIP method ${method}`;
      throw new Error(`${where}: it is ${how}; save it with numpy.savez or numpy.savez_compressed`);
    }
    members.set(name, { where, input, start, method, compressedSize, size, crc32 });
  }
  if (members.size === 0 && entries.length > 0) {
    throw new Error(`${input.where}: this ZIP archive holds no .npy files; use one that numpy.savez wrote`);
  }
  return members;
}

export function withArchive<T>(
  fn: string,
  path: FilePath,
  limits: NpzLimits | undefined,
  use: (archive: Archive) => Promise<T>,
): Promise<T> {
  const maxBytes = checkInteger(fn, 'maxBytes', limits?.maxBytes ?? DEFAULT_MAX_BYTES, 0);
  return withInput(fn, path, async (input) => {
    const { where } = input;
    const members = await readMembers(input);
    const find = (name: string): Member => {
      const member = members.get(name);
      if (member) return member;
      throw new Error(
        `${where}: there is no array ${show(name)}; the archive has ${show([...members.keys()])}`,
      );
    };
    const pick = (names: readonly string[]): Member[] => {
      const picked = names.map(find);
      const inflated = picked.reduce((sum, { method, size }) => sum + (method === STORED ? 0 : size), 0);
      if (inflated <= maxBytes) return picked;
      throw new RangeError(
        `${where}: the arrays claim to inflate to ${inflated} bytes but maxBytes is ${maxBytes}; raise it if you trust the file`,
      );
    };
    return use({ where, members, pick });
  });
}
