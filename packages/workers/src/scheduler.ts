// Shares the threads among the steps of all jobs. It knows nothing of what they compute.

import { now, Timer } from './clock.js';
import type { Thread } from './protocol.js';
import type { Run } from './run.js';
import { HOLD_MS, LULL_MS } from './tuning.js';

export class Scheduler {
  /** Every thread that has not ended: starting, idle or busy. */
  private readonly threads = new Set<Thread>();
  private readonly starting = new Set<Thread>();
  private readonly idle: Thread[] = [];
  /** The threads at a step, each with the end of its turn. */
  private readonly lent = new Map<Thread, Promise<void>>();
  /** Threads that have had a turn since they last released their buffers. */
  private readonly holding = new Set<Thread>();
  /** Threads that were refused the calling thread's kernels. They take only user kernels. */
  private readonly unfit = new Set<Thread>();
  /** Steps with no worker: those yet to start, and those that gave way. The two lines take turns. */
  private readonly lines = [new Set<Run>(), new Set<Run>()];
  private readonly active = new Set<Run>();
  private releaseTimer: Timer | undefined;
  private growTimer: Timer | undefined;
  private lastTurnEnded = 0;
  private line = 0;

  constructor(
    readonly size: number,
    private readonly createThread: () => Thread,
  ) {}

  /** How many threads there are, whether or not they have started. */
  get count(): number {
    return this.threads.size;
  }

  get started(): number {
    return this.threads.size - this.starting.size;
  }

  /** How many threads are at a step. */
  get busy(): number {
    return this.lent.size;
  }

  /** How many threads are not known to be unfit for built-ins, whether or not they exist yet. */
  get fit(): number {
    return this.size - this.unfit.size;
  }

  /** Reads an outcome if one has come, and then gives a promise that its thread is free. */
  poll(): Promise<void> | undefined {
    for (const thread of this.lent.keys()) if (thread.poll()) return this.lent.get(thread);
    return undefined;
  }

  submit(run: Run): void {
    this.lines[0].add(run);
    this.dispatch();
  }

  /** Starts threads until there are `count`. */
  grow(count: number): void {
    try {
      while (this.threads.size < Math.min(count, this.size)) void this.start(this.createThread());
    } catch (error) {
      this.failedToStart(error);
    }
  }

  /** Starts them a little later, unless the process has ended by then. */
  growLater(count: number): void {
    this.growTimer ??= new Timer(LULL_MS, () => {
      this.growTimer = undefined;
      this.grow(count);
    });
  }

  /** Ends every thread. No step may be under way. */
  async close(): Promise<void> {
    this.releaseTimer?.cancel();
    this.growTimer?.cancel();
    const threads = [...this.threads];
    for (const thread of threads) thread.stop();
    await Promise.all(threads.map((thread) => thread.ended));
  }

  private async start(thread: Thread): Promise<void> {
    this.threads.add(thread);
    this.starting.add(thread);
    void thread.ended.then((error) => {
      this.threads.delete(thread);
      this.holding.delete(thread);
      this.unfit.delete(thread);
      if (this.starting.delete(thread)) this.failedToStart(error);
      else this.dispatch();
    });
    try {
      await thread.start();
    } catch {
      thread.stop();
      return;
    }
    this.starting.delete(thread);
    this.free(thread);
  }

  /** While any thread is left, the waiting steps can do with it. */
  private failedToStart(error: unknown): void {
    if (this.threads.size > 0) return;
    for (const line of this.lines) {
      for (const run of line) run.cancel(error);
      line.clear();
    }
  }

  private free(thread: Thread): void {
    this.idle.push(thread);
    this.dispatch();
  }

  /** A step that has no worker, or else the one with the fewest that can use another. */
  private next(thread: Thread): Run | undefined {
    const isFit = !this.unfit.has(thread);
    for (let tries = 0; tries < 2; tries++) {
      this.line = 1 - this.line;
      for (const run of this.lines[this.line]) {
        if (!isFit && !run.turn.user && !run.over) continue;
        this.lines[this.line].delete(run);
        if (run.unclaimed > 0) return run;
      }
    }
    let best: Run | undefined;
    for (const run of this.active) {
      const wanted = (isFit || run.turn.user) && run.threads.size < run.width && run.unclaimed > 0;
      if (wanted && (!best || run.threads.size < best.threads.size)) best = run;
    }
    return best;
  }

  /** Gives the idle threads to steps that can use them. */
  dispatch(): void {
    for (let i = this.idle.length - 1; i >= 0; i--) {
      const thread = this.idle[i];
      const run = thread.alive ? this.next(thread) : undefined;
      if (run || !thread.alive) this.idle.splice(i, 1);
      if (run) this.lent.set(thread, this.lend(thread, run));
      else if (thread.alive && !this.unfit.has(thread)) break;
    }
    if (this.fit === 0) this.handBackBuiltIns();
    const waiting = this.lines[0].size + this.lines[1].size;
    // A step gives way to those with no worker, and to those with two fewer than itself.
    let fewest = Number.POSITIVE_INFINITY;
    for (const run of this.active)
      if (run.threads.size < run.width && run.unclaimed > 0) fewest = Math.min(fewest, run.threads.size);
    for (const run of this.active) run.crowded = waiting > 0 || run.threads.size > fewest + 1;
    if (this.threads.size < this.size) this.grow(this.demand() + this.unfit.size);
  }

  private handBackBuiltIns(): void {
    for (const line of this.lines)
      for (const run of line) if (!run.turn.user && line.delete(run)) run.handBack();
  }

  /** How many threads the steps at hand could use, up to the pool's size. */
  private demand(): number {
    let demand = 0;
    for (const runs of [this.active, ...this.lines]) {
      for (const run of runs) {
        demand += Math.min(run.width, run.threads.size + run.unclaimed);
        if (demand >= this.size) return demand;
      }
    }
    return demand;
  }

  private async lend(thread: Thread, run: Run): Promise<void> {
    this.active.add(run);
    if ((await run.lend(thread)) && thread.alive) this.unfit.add(thread);
    this.lent.delete(thread);
    if (run.threads.size === 0 && this.active.delete(run) && run.unclaimed > 0) this.lines[1].add(run);
    if (thread.alive) this.holding.add(thread);
    this.lastTurnEnded = now();
    if (!this.releaseTimer) this.releaseAfterLull(this.lastTurnEnded + HOLD_MS);
    this.free(thread);
  }

  private releaseAfterLull(deadline: number): void {
    const ms = Math.min(this.lastTurnEnded + LULL_MS, deadline) - now();
    if (ms < 1) this.release();
    else this.releaseTimer = new Timer(ms, this.releaseAfterLull.bind(this, deadline));
  }

  /** A busy thread is passed over: the end of its turn sets the timer again. */
  private release(): void {
    this.releaseTimer = undefined;
    for (const thread of this.idle.filter((idle) => idle.alive && this.holding.delete(idle))) {
      this.idle.splice(this.idle.indexOf(thread), 1);
      void thread.release().then(() => this.free(thread));
    }
  }
}
