// What a worker keeps of its shards between jobs, within its byte limit.
import { GARBAGE_BYTES } from '../tuning.js';

/** The part that all others of a shard refer to. */
export const ROWS = 'rows';

interface Part {
  readonly path: string;
  readonly name: string;
  readonly value: unknown;
  readonly bytes: number;
  /** The last run that used it. */
  readonly run: string;
}

const keyOf = (path: string, name: string): string => `${name}\0${path}`;

export class Cache {
  /** The bytes that it has let go of, which stay in memory until they are collected. */
  garbage = 0;
  /** The least recently used comes first. */
  private readonly parts = new Map<string, Part>();
  /** When each shard's last three jobs began, the latest first, counted in jobs. */
  private readonly visits = new Map<string, number[]>();
  private jobs = 0;
  private bytes = 0;

  constructor(private readonly limit: number) {}

  /** The shards whose rows are here. */
  get held(): string[] {
    return [...this.parts.values()].filter(({ name }) => name === ROWS).map(({ path }) => path);
  }

  visit(path: string): void {
    this.visits.set(path, [++this.jobs, ...(this.visits.get(path) ?? [])].slice(0, 3));
  }

  /** Removes a part for a job, which then answers for its bytes. */
  take(path: string, name: string): Part | undefined {
    const part = this.parts.get(keyOf(path, name));
    this.parts.delete(keyOf(path, name));
    this.bytes -= part?.bytes ?? 0;
    return part;
  }

  set(part: Part): void {
    this.discard(part);
    this.parts.set(keyOf(part.path, part.name), part);
    this.bytes += part.bytes;
  }

  /** Whether `bytes` more would fit even beside the garbage. */
  fitsNow(bytes: number): boolean {
    return this.bytes + Math.max(0, this.garbage - GARBAGE_BYTES) + bytes <= this.limit;
  }

  /**
   * Rows that `run` has used stay: it visits its shards in a circle, so the least recent are those that it needs next.
   * Its codes may go, since they are made again without the disk.
   */
  makeRoomForRows(bytes: number, run: string): boolean {
    const rank = (part: Part): number => (part.run === run ? 2 : +(part.name === ROWS));
    const spare = [...this.parts.values()].filter((part) => part.run !== run || part.name !== ROWS);
    return this.evict(
      spare.sort((a, b) => rank(a) - rank(b)),
      this.limit - bytes,
    );
  }

  /** Room for a shard's codes or labels. Other rows go only if this shard has had two jobs since their last. */
  makeRoomBeside(path: string, bytes: number, run: string): boolean {
    const since = this.visits.get(path)?.[2] ?? 0;
    const others = [...this.parts.values()].filter((part) => part.run !== run);
    const unused = others.filter(
      (part) => part.name === ROWS && (this.visits.get(part.path)?.[0] ?? 0) < since,
    );
    return this.evict([...others.filter(({ name }) => name !== ROWS), ...unused], this.limit - bytes);
  }

  /** With its rows goes all of a shard. */
  drop(path: string, name: string = ROWS): void {
    if (name !== ROWS) this.discard({ path, name });
    else for (const part of this.parts.values()) if (part.path === path) this.discard(part);
  }

  /** Drops some of `parts`, in order, until at most `most` bytes are left. If that cannot be, it drops none. */
  private evict(parts: readonly Part[], most: number): boolean {
    if (parts.reduce((left, { bytes }) => left - bytes, this.bytes) > most) return false;
    for (const { path, name } of parts) if (this.bytes > most) this.drop(path, name);
    return true;
  }

  private discard({ path, name }: Pick<Part, 'path' | 'name'>): void {
    this.garbage += this.take(path, name)?.bytes ?? 0;
  }
}
