// A shard during one job: its rows from memory or from its file, and the checks that the file is the run's.
import * as nd from '../../../ndarray/src/internal.js';
import { type NpyFile, openNpy } from '../../../ndarray/src/io/index.js';
import { crc32 } from '../../../ndarray/src/io/libraries.js';
import { CHANGED, type ShardInfo } from '../jobs.js';
import { GARBAGE_BYTES, LOAD_BYTES, SPARE_LABEL_BYTES } from '../tuning.js';
import { type Cache, ROWS } from './cache.js';
import type { Folder, Located } from './folder.js';

/** What is known of one version of a file. It outlasts the rows. */
interface Known {
  readonly strictStamp: string;
  readonly info: ShardInfo;
  checksum?: number;
}

export class Disk {
  readonly segmentMemory: ArrayBufferLike[] = [];
  private readonly known = new Map<string, Known>();

  constructor(
    readonly folder: Folder,
    readonly cache: Cache,
    private readonly collect: () => Promise<void>,
  ) {}

  /** Frees what the cache has let go of, if that is much. No plan may be running. */
  async sweep(): Promise<void> {
    if (this.cache.garbage <= GARBAGE_BYTES) return;
    this.cache.garbage = 0;
    await this.collect();
  }

  /** Reads the header only of a file that is new or has changed. */
  async look(path: string): Promise<Located & { known: Known }> {
    const located = await this.folder.locate(path);
    let known = this.known.get(path);
    if (known?.strictStamp !== located.strictStamp) {
      this.cache.drop(path);
      const file = await openNpy(located.file);
      await file.close();
      const { shape, dtype } = file;
      nd.checkMatrixShape('shard', 'it', shape);
      known = { strictStamp: located.strictStamp, info: { path, rows: shape[0], cols: shape[1], dtype } };
      this.known.set(path, known);
    }
    return { ...located, known };
  }
}

export class Shard implements nd.ShardMemory {
  /** The bytes of rows that this job has read from the file. */
  bytesRead = 0;
  private rows: nd.NDArray | undefined;
  private file: Promise<NpyFile> | undefined;
  /** The checksum so far, which the job's own reads advance as they pass through the file. */
  private summed = { rows: 0, checksum: 0 };
  /** The bytes that the job has taken from the cache, or been promised, and has not handed back. */
  private borrowed = 0;
  private readonly rowBytes: number;

  private constructor(
    private readonly disk: Disk,
    readonly info: ShardInfo,
    private readonly run: string,
    private readonly located: Located & { known: Known },
  ) {
    this.rowBytes = info.cols * nd.DTYPES[info.dtype].bytes;
    disk.cache.visit(info.path);
    const part = disk.cache.take(info.path, ROWS);
    if (part) disk.cache.set({ ...part, run });
    this.rows = part?.value as nd.NDArray | undefined;
  }

  static async open(disk: Disk, info: ShardInfo, run: string): Promise<Shard> {
    const located = await disk.look(info.path);
    const { rows, cols, dtype } = located.known.info;
    if (rows !== info.rows || cols !== info.cols || dtype !== info.dtype)
      throw new Error(`shard: it ${CHANGED}`);
    return new Shard(disk, info, run, located);
  }

  get segmentMemory(): ArrayBufferLike[] {
    return this.disk.segmentMemory;
  }

  get resident(): boolean {
    return this.rows !== undefined;
  }

  /** The rows in memory if they fit the limit, and else the file. */
  async source(signal: AbortSignal): Promise<nd.NDArray | nd.RowSource> {
    const { path, rows, cols, dtype } = this.info;
    const { cache } = this.disk;
    const bytes = rows * this.rowBytes;
    const loads = !this.rows && rows * cols <= 2 ** 32 && cache.makeRoomForRows(bytes, this.run);
    await this.disk.sweep();
    if (loads) {
      const value = nd.createArray(dtype, [rows, cols], 'shard');
      await this.readFrom(0, signal, (start, count) => nd.rowRange(value, start, count));
      // Whatever was kept for the streamed file makes way for what suits the rows.
      cache.drop(path);
      cache.set({ path, name: ROWS, value, bytes, run: this.run });
      this.rows = value;
    }
    return this.rows ?? { shape: [rows, cols], dtype, [nd.READ_ROWS]: (start, out) => this.read(start, out) };
  }

  take<Value>(name: string): Value | undefined {
    const part = this.disk.cache.take(this.info.path, name);
    this.borrowed = part?.bytes ?? 0;
    return part?.value as Value | undefined;
  }

  /** Room that only a collection will free is there for the next job. */
  hasRoom(bytes: number, isLabels = false): boolean {
    const { cache } = this.disk;
    const needed = bytes - (isLabels ? SPARE_LABEL_BYTES : 0);
    if (!cache.makeRoomBeside(this.info.path, needed, this.run) || !(isLabels || cache.fitsNow(needed)))
      return false;
    this.borrowed = bytes;
    return true;
  }

  keep(name: string, value: unknown, bytes: number): void {
    this.borrowed = 0;
    this.disk.cache.set({ path: this.info.path, name, value, bytes, run: this.run });
  }

  /** The CRC-32 of all values. Unlike a file's time, it is the same in every copy. */
  async checksum(signal: AbortSignal): Promise<number> {
    const { known } = this.located;
    if (known.checksum === undefined) {
      let block: nd.NDArray | undefined;
      await this.readFrom(this.summed.rows, signal, (_, count) => {
        block ??= nd.createArray(this.info.dtype, [count, this.info.cols], 'shard');
        return nd.rowRange(block, 0, count);
      });
    }
    known.checksum ??= this.summed.checksum;
    return known.checksum;
  }

  /** Throws if the file has changed meanwhile, which would also explain any other error. */
  async close(): Promise<void> {
    this.disk.cache.garbage += this.borrowed;
    await this.file?.then((file) => file.close()).catch(() => {});
    const now = await this.disk.folder.locate(this.info.path);
    if (now.stamp !== this.located.stamp) throw new Error(`shard: it ${CHANGED}`);
  }

  private async readFrom(
    first: number,
    signal: AbortSignal,
    blockAt: (start: number, count: number) => nd.NDArray,
  ): Promise<void> {
    const step = Math.ceil(LOAD_BYTES / this.rowBytes);
    for (let start = first; start < this.info.rows; start += step) {
      signal.throwIfAborted();
      await this.read(start, blockAt(start, Math.min(step, this.info.rows - start)));
    }
  }

  private async read(start: number, out: nd.NDArray): Promise<void> {
    this.file ??= openNpy(this.located.file, { cacheBytes: 0 });
    await (await this.file)[nd.READ_ROWS](start, out);
    const { known } = this.located;
    const { data, offset, shape } = out;
    const length = shape[0] * this.rowBytes;
    this.bytesRead += length;
    if (known.checksum !== undefined || start !== this.summed.rows) return;
    const bytes = new Uint8Array(data.buffer, data.byteOffset + offset * data.BYTES_PER_ELEMENT, length);
    this.summed = { rows: start + shape[0], checksum: crc32(bytes, this.summed.checksum) };
    if (this.summed.rows === this.info.rows) known.checksum = this.summed.checksum;
  }
}
