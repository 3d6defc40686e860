// Fresh pages cost more than a short search does, and the collector frees a job's working arrays too late
// for the next job to get their memory. So a job that ends well leaves them for the next, held weakly.
import { type DataTypes, DTYPES, type DType } from '../core/dtype.js';
import { allocate } from '../core/storage.js';
import { LEAST_REUSED_BYTES, MOST_REUSED_BYTES } from './tuning.js';

/** Gives arrays whose contents are not cleared. */
export type Allocator = <D extends DType>(dtype: D, length: number, fn: string) => DataTypes[D];

let spare: WeakRef<ArrayBufferLike[]> | undefined;

/** The working arrays of one job. None may be part of its result. */
export class Temporaries {
  private readonly offered = spare?.deref() ?? [];
  private readonly taken: ArrayBufferLike[] = [];

  readonly allocate: Allocator = (dtype, length, fn) => {
    const { Data, bytes: itemBytes } = DTYPES[dtype];
    const bytes = length * itemBytes;
    if (bytes < LEAST_REUSED_BYTES) return allocate(dtype, length, fn);
    const at = this.offered.findIndex(({ byteLength }) => byteLength >= bytes && byteLength <= 2 * bytes);
    const buffer = at < 0 ? allocate(dtype, length, fn).buffer : this.offered.splice(at, 1)[0];
    this.taken.push(buffer);
    return new Data(buffer, 0, length);
  };

  /** Call it once no thread uses the arrays any more. */
  release(): void {
    let bytes = 0;
    const kept = this.taken.splice(0).filter(({ byteLength }) => {
      const fits = bytes + byteLength <= MOST_REUSED_BYTES;
      if (fits) bytes += byteLength;
      return fits;
    });
    if (kept.length === 0) return;
    // The list is refilled in place, since whatever a new WeakRef holds stays alive until the event loop turns.
    const list = spare?.deref() ?? [];
    list.splice(0, list.length, ...kept);
    if (!spare?.deref()) spare = new WeakRef(list);
  }
}
