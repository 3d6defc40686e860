import { allocate } from '../../ndarray/src/internal.js';
import { reviveError } from './errors.js';
import { CELLS, Cell, type Outcome, type PackedStep, Signal, type Thread, type Turn } from './protocol.js';
import { BUILT_IN_GRACE_MS, USER_GRACE_MS } from './tuning.js';
import { type Parcel, unpack } from './wire.js';

/** One step on the workers: its shared counters, the threads that are at it, and what they gave. */
export class Run {
  readonly turn: Turn;
  readonly threads = new Set<Thread>();
  /** Settles once no thread can write any more. Only chunks that gave a value have an entry. */
  readonly results: Promise<unknown[]>;
  private readonly values: unknown[] = [];
  private failure: { rank: number; error: unknown } | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private settle!: () => void;

  /** `width` is how many workers the step can use. The chunks below `first` are done already. */
  constructor(
    work: PackedStep,
    readonly width: number,
    first = 0,
  ) {
    const control = allocate('int32', CELLS);
    control[Cell.next] = first;
    control[Cell.done] = first;
    this.turn = { ...work, control };
    this.results = new Promise<void>((resolve) => {
      this.settle = resolve;
    }).then(() => (this.failure ? Promise.reject(this.failure.error) : this.values));
  }

  /** How many chunks a worker could still claim. */
  get unclaimed(): number {
    const { control, chunks } = this.turn;
    if (Atomics.load(control, Cell.signal) !== Signal.run) return 0;
    return Math.max(0, chunks - Atomics.load(control, Cell.next));
  }

  get fractionDone(): number {
    return Atomics.load(this.turn.control, Cell.done) / this.turn.chunks;
  }

  set crowded(crowded: boolean) {
    Atomics.store(this.turn.control, Cell.crowded, Number(crowded));
  }

  /** Gives `thread` a turn. Never rejects. */
  async lend(thread: Thread): Promise<void> {
    this.threads.add(thread);
    try {
      this.collect(await thread.take(this.turn));
    } catch (error) {
      // After a user kernel's own error, which is the likelier cause.
      this.fail(error, this.turn.chunks, Signal.cancel);
    }
    this.threads.delete(thread);
    this.settleIfOver();
  }

  /** Fails the step with `reason`, whatever else goes wrong. */
  cancel(reason: unknown): void {
    this.fail(reason, Number.NEGATIVE_INFINITY, Signal.cancel);
    this.settleIfOver();
  }

  private collect({ chunks, values, failure }: Outcome): void {
    for (let i = 0; i < chunks.length; i++)
      this.values[chunks[i]] = typeof values[i] === 'object' ? unpack(values[i] as Parcel) : values[i];
    if (failure) this.fail(reviveError(failure.error), failure.chunk, Signal.drain);
  }

  private fail(error: unknown, rank: number, signal: number): void {
    if (!this.failure || rank < this.failure.rank) this.failure = { rank, error };
    const { control, user } = this.turn;
    if (signal === Signal.cancel) Atomics.store(control, Cell.signal, signal);
    else if (!user) return;
    this.deadline ??= setTimeout(
      // Replies that came while this thread was busy are read first.
      () => setImmediate(() => this.stopThreads()),
      user ? USER_GRACE_MS : BUILT_IN_GRACE_MS,
    );
  }

  private stopThreads(): void {
    for (const thread of this.threads) thread.stop();
  }

  private settleIfOver(): void {
    if (this.threads.size > 0 || this.unclaimed > 0) return;
    clearTimeout(this.deadline);
    this.settle();
  }
}
