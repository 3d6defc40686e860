import { allocate } from '../../ndarray/src/internal.js';
import { nextTurn, Timer } from './clock.js';
import { reviveError } from './errors.js';
import { CELLS, Cell, type Outcome, type PackedStep, Signal, type Thread, type Turn } from './protocol.js';
import { BUILT_IN_GRACE_MS, USER_GRACE_MS } from './tuning.js';
import { type Parcel, unpack } from './wire.js';

/** One step on the workers: its shared counters, the threads that are at it, and what they gave. */
export class Run {
  readonly turn: Turn;
  readonly threads = new Set<Thread>();
  /** Resolves, as `over` becomes true, once no thread can write any more. */
  readonly ended: Promise<void>;
  over = false;
  handedBack = false;
  /** The time that workers have spent on its chunks. */
  workerMs = 0;
  private readonly values: unknown[];
  /** The chunks whose values are here. */
  private finished: number;
  /** The lowest chunk that the calling thread has taken. */
  private top: number;
  private failure: { rank: number; error: unknown } | undefined;
  private deadline: Timer | undefined;
  private wake: (() => void) | undefined;
  private settle!: () => void;

  /** `width` is how many workers the step can use. The chunks below `first` are done already. */
  constructor(
    work: PackedStep,
    public width: number,
    first = 0,
  ) {
    const control = allocate('int32', CELLS);
    control[Cell.claimed] = first;
    control[Cell.bottom] = first;
    control[Cell.done] = first;
    this.turn = { ...work, control };
    this.finished = first;
    this.top = work.chunks;
    // Sized at once, since writing from the top would make it a dictionary.
    this.values = work.user ? [] : new Array(work.chunks);
    this.ended = new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  /** Once the step is over, throws its failure or gives its values. Only chunks that gave one have an entry. */
  results(): unknown[] {
    if (this.failure) throw this.failure.error;
    return this.values;
  }

  /** How many chunks a worker could still claim. */
  get unclaimed(): number {
    const { control, chunks } = this.turn;
    if (Atomics.load(control, Cell.signal) !== Signal.run) return 0;
    return Math.max(0, chunks - Atomics.load(control, Cell.claimed));
  }

  get fractionDone(): number {
    return Atomics.load(this.turn.control, Cell.done) / this.turn.chunks;
  }

  set crowded(crowded: boolean) {
    Atomics.store(this.turn.control, Cell.crowded, Number(crowded));
  }

  set linger(linger: boolean) {
    Atomics.store(this.turn.control, Cell.linger, Number(linger));
  }

  /**
   * Claims a chunk for the calling thread, if one is left, and runs it. Coming from the top, it meets much the
   * same chunks in each step of an iteration, so their data stays in its cache.
   */
  runHere(run: (chunk: number) => unknown): void {
    const { control, chunks } = this.turn;
    if (Atomics.add(control, Cell.claimed, 1) < chunks) {
      const chunk = --this.top;
      try {
        this.values[chunk] = run(chunk);
      } catch (error) {
        // The chunks below still run, since one of them may fail too.
        this.fail(error, chunk, Signal.run);
      }
      this.finished++;
      Atomics.add(control, Cell.done, 1);
    }
    this.settleIfOver();
  }

  /** Gives `thread` a turn, and tells whether it proved unfit for built-ins. Never rejects. */
  async lend(thread: Thread): Promise<boolean> {
    let outcome: Outcome | undefined;
    this.threads.add(thread);
    try {
      outcome = await thread.take(this.turn);
      this.collect(outcome);
    } catch (error) {
      // After a user kernel's own error, which is the likelier cause.
      this.fail(error, this.turn.chunks, Signal.cancel);
    }
    this.threads.delete(thread);
    this.settleIfOver();
    return outcome?.unfit === true;
  }

  /** Leaves the remaining chunks to the calling thread, as no worker can run them. */
  handBack(): void {
    this.handedBack = true;
    this.wake?.();
  }

  /** Resolves once the step is over or handed back. */
  async leftToWorkers(): Promise<void> {
    if (this.over || this.handedBack) return;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
  }

  /** Fails the step with `reason`, whatever else goes wrong. */
  cancel(reason: unknown): void {
    this.fail(reason, Number.NEGATIVE_INFINITY, Signal.cancel);
    this.settleIfOver();
  }

  private collect({ finished, ms, chunks, values, failure }: Outcome): void {
    this.workerMs += ms;
    this.finished += finished;
    for (let i = 0; i < chunks.length; i++)
      this.values[chunks[i]] = typeof values[i] === 'object' ? unpack(values[i] as Parcel) : values[i];
    if (failure) this.fail(reviveError(failure.error), failure.chunk, Signal.drain);
  }

  private fail(error: unknown, rank: number, signal: number): void {
    if (this.over) return;
    if (!this.failure || rank < this.failure.rank) this.failure = { rank, error };
    const { control, user } = this.turn;
    if (signal === Signal.cancel) Atomics.store(control, Cell.signal, signal);
    else if (!user) return;
    this.deadline ??= new Timer(user ? USER_GRACE_MS : BUILT_IN_GRACE_MS, () => this.stopThreads());
  }

  private async stopThreads(): Promise<void> {
    // Replies that came while this thread was busy are read first. The first turn may be ahead of them.
    await nextTurn();
    await nextTurn();
    for (const thread of this.threads) thread.stop();
  }

  private settleIfOver(): void {
    // Once every chunk is in, a worker that is late has nothing to claim. A user kernel's may yet fail to load it.
    const complete = this.finished === this.turn.chunks && !this.turn.user;
    if (!complete && (this.threads.size > 0 || this.unclaimed > 0)) return;
    this.over = true;
    this.deadline?.cancel();
    this.settle();
    this.wake?.();
  }
}
