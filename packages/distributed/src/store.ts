// Arrays in a hash of Redis, cut into pieces. A job's own data is JSON, which would be slow for them.
import type { Redis } from 'ioredis';
import * as nd from '../../ndarray/src/internal.js';
import { checkFields, checkList, checkName, type Fields } from './jobs.js';
import { LEASE_MS, MAX_ARRAY_BYTES, PIECE_BYTES } from './tuning.js';

/** Stands for an array in JSON. */
export interface ArrayRef {
  readonly field: string;
  readonly dtype: nd.DType;
  readonly shape: readonly number[];
}

/** The run has ended, or Redis has lost its hash. */
export class Gone extends Error {}

const OPEN = 'open';
/** Undoes a write that made the hash anew, so that a late worker leaves no key behind. */
const DROP_UNLESS_OPEN = `if redis.call('HEXISTS', KEYS[1], '${OPEN}') == 0 then redis.call('DEL', KEYS[1]) end`;

function bytesOf({ dtype, shape }: ArrayRef): number {
  return shape.reduce((size, length) => size * length, nd.DTYPES[dtype].bytes);
}

function piecesOf(ref: ArrayRef): string[] {
  return Array.from({ length: Math.ceil(bytesOf(ref) / PIECE_BYTES) }, (_, piece) => `${ref.field}/${piece}`);
}

/** The memory of one piece of a row-major array. */
function pieceOf({ data, offset, size }: nd.NDArray, piece: number): Buffer {
  const [start, width] = [piece * PIECE_BYTES, data.BYTES_PER_ELEMENT];
  const length = Math.min(PIECE_BYTES, size * width - start);
  return Buffer.from(data.buffer, data.byteOffset + offset * width + start, length);
}

type Piece = [field: string, bytes: Buffer];

function cut(field: string, array: nd.NDArray): [ArrayRef, Piece[]] {
  const ref = { field, dtype: array.dtype, shape: array.shape };
  const dense = nd.isContiguous(array) ? array : array.copy();
  return [ref, piecesOf(ref).map((name, piece) => [name, pieceOf(dense, piece)])];
}

export function checkRef(name: string, value: unknown): ArrayRef {
  const { field, dtype, shape } = checkFields('job', name, value);
  const ref = {
    field: checkName('job', `the field of ${name}`, field),
    dtype: nd.checkDType('job', dtype as nd.DType),
    shape: checkList('job', `the shape of ${name}`, shape).map((length) =>
      nd.checkInteger('job', `a length of ${name}`, length, 0, MAX_ARRAY_BYTES),
    ),
  };
  if (bytesOf(ref) <= MAX_ARRAY_BYTES) return ref;
  throw new RangeError(`job: ${name} takes ${bytesOf(ref)} bytes; the limit is ${MAX_ARRAY_BYTES}`);
}

export class Store {
  constructor(
    private readonly redis: Redis,
    readonly key: string,
  ) {}

  /** Until this, and once the hash has expired or been deleted, writes do nothing. */
  async open(fields: object = {}): Promise<void> {
    await Promise.all([this.redis.hset(this.key, { ...fields, [OPEN]: 1 }), this.renew()]);
  }

  async renew(): Promise<void> {
    await this.redis.pexpire(this.key, LEASE_MS);
  }

  async isOpen(): Promise<boolean> {
    return (await this.redis.hexists(this.key, OPEN)) === 1;
  }

  async putArray(field: string, array: nd.NDArray): Promise<ArrayRef> {
    const [ref, pieces] = cut(field, array);
    await this.put(pieces);
    return ref;
  }

  async getArray(ref: ArrayRef): Promise<nd.NDArray> {
    let array: nd.NDArray | undefined;
    for (const [piece, name] of piecesOf(ref).entries()) {
      const bytes = await this.redis.hgetBuffer(this.key, name);
      if (!bytes) throw new Gone();
      array ??= nd.createArray(ref.dtype, ref.shape, 'job');
      const target = pieceOf(array, piece);
      if (bytes.length !== target.length) throw new RangeError(`job: the array ${ref.field} is damaged`);
      bytes.copy(target);
    }
    return array ?? nd.createArray(ref.dtype, ref.shape, 'job');
  }

  async dropArray(ref: ArrayRef): Promise<void> {
    const pieces = piecesOf(ref);
    if (pieces.length > 0) await this.redis.hdel(this.key, ...pieces);
  }

  /** Writes the record's arrays under names that start with `author`, and last the rest as JSON. */
  putRecord(field: string, author: string, record: object): Promise<void> {
    const values: Record<string, unknown> = {};
    const arrays: Record<string, ArrayRef> = {};
    const pieces = Object.entries(record).flatMap(([name, value]) => {
      if (!nd.isNDArray(value)) {
        values[name] = value;
        return [];
      }
      const [ref, own] = cut(`${author}.${field}.${name}`, value);
      arrays[name] = ref;
      return own;
    });
    return this.put([...pieces, [field, Buffer.from(JSON.stringify({ values, arrays }))]]);
  }

  /** Undefined unless all of the record is there. With `remove`, it is deleted once read. */
  async getRecord(field: string, remove: boolean): Promise<Fields | undefined> {
    const text = await this.redis.hget(this.key, field);
    if (text === null) return undefined;
    const record = checkFields('job', 'the record', JSON.parse(text));
    const listed = Object.entries(checkFields('job', 'arrays', record.arrays));
    const refs = listed.map(([name, ref]) => checkRef(name, ref));
    try {
      const arrays = await Promise.all(
        refs.map(async (ref, at) => [listed[at][0], await this.getArray(ref)]),
      );
      // If this fails, the fields go with the hash.
      if (remove) this.redis.hdel(this.key, field, ...refs.flatMap(piecesOf)).catch(() => {});
      return { ...checkFields('job', 'values', record.values), ...Object.fromEntries(arrays) };
    } catch (error) {
      if (error instanceof Gone) return undefined;
      throw error;
    }
  }

  /** In order, with small pieces sharing a command. */
  private async put(pieces: readonly Piece[]): Promise<void> {
    const { redis, key } = this;
    for (let start = 0, end = 0; start < pieces.length; start = end) {
      let bytes = pieces[end++][1].length;
      while (end < pieces.length && bytes + pieces[end][1].length <= PIECE_BYTES)
        bytes += pieces[end++][1].length;
      await Promise.all([
        redis.hset(key, ...pieces.slice(start, end).flat()),
        redis.eval(DROP_UNLESS_OPEN, 1, key),
      ]);
    }
  }
}
