// Where the rest of a step should run, and when threads are worth their start.
// The driver asks again between the chunks that it runs itself, so a wrong cost is soon put right.
import { spend } from './budget.js';
import { usableCores } from './cores.js';
import type { Pace } from './pace.js';
import type { Scheduler } from './scheduler.js';
import {
  CHUNK_MS,
  COLD_CHUNK_MS,
  COST_ERROR,
  LATE_START_MS,
  LINGER_MS,
  LOSS_SHARE,
  MAX_CREDIT_MS,
  MAX_DEBT_MS,
  RESUME_CREDIT_MS,
  SHARE_MS,
  SHORT_MS,
  START_MS,
  WAKE_MS,
} from './tuning.js';

/** How many threads `left` chunks can keep busy. */
export function widthOf(pace: Pace, left: number): number {
  const shares = Math.floor((left * pace.provenMs) / SHARE_MS);
  return shares < left ? Math.max(shares, 1) : left;
}

/**
 * What helpers have lately saved, less what they cost. They lose while their code is not compiled, or when the
 * cores are taken. The calling thread then works alone until the loss is a small part of its work.
 */
class Credit {
  overdrawn = false;
  private ms = RESUME_CREDIT_MS;

  add(ms: number): void {
    this.ms = Math.max(-MAX_DEBT_MS, Math.min(this.ms + ms, MAX_CREDIT_MS));
    this.overdrawn = this.ms < (this.overdrawn ? RESUME_CREDIT_MS : 0);
  }
}

export class Placement {
  /** The calling thread's work that threads which do not exist could have taken. */
  private forgoneMs = 0;
  private readonly credit = new Credit();
  /** The same for spinning while workers run a user kernel. */
  private readonly spinCredit = new Credit();
  private cores: number | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly jobs: { readonly size: number },
  ) {}

  /** Whether the calling thread should run one of the `left` chunks. */
  takesPart(pace: Pace, left: number): boolean {
    const { count, started, size, fit } = this.scheduler;
    if (fit === 0) return true;
    if (!(pace.likelyMs < (count === 0 ? COLD_CHUNK_MS : CHUNK_MS))) return false;
    return this.isBestHere(pace, left) || started < Math.min(widthOf(pace, left), size);
  }

  /** How many workers should join the calling thread. Together they never outnumber the pool's size. */
  helpers(pace: Pace, left: number): number {
    if (this.credit.overdrawn) return 0;
    const { started, size, busy, fit } = this.scheduler;
    return Math.min(widthOf(pace, left) - 1, started - (size - fit) - busy, size - 1 - busy);
  }

  /** Notes `count` chunks run on the calling thread, with `left` to go, and starts threads once they will pay. */
  noteChunks(pace: Pace, count: number, left: number): void {
    const { scheduler } = this;
    const ms = pace.lap(count);
    this.credit.add(LOSS_SHARE * ms);
    if (scheduler.count === scheduler.size) return;
    const width = widthOf(pace, left + count);
    const wanted = this.isBestHere(pace, left + count)
      ? Math.min(width, scheduler.size) - 1
      : Math.min(width * this.jobs.size, scheduler.size);
    if (wanted <= scheduler.count) return;
    this.forgoneMs += ms;
    // A plan may overstate, and so do timings of code that is not compiled yet.
    if (this.forgoneMs + left * Math.min(pace.statedMs, pace.provenMs) > START_MS) {
      this.forgoneMs = 0;
      spend(() => scheduler.grow(wanted));
      pace.resume();
    } else if (this.forgoneMs > LATE_START_MS) scheduler.growLater(wanted);
  }

  /** Notes that helpers ran `chunks` of a step, for which the calling thread spent `ms` sending and waiting. */
  noteHelp(pace: Pace, chunks: number, ms: number): void {
    const saved = chunks * Math.min(pace.provenMs, COST_ERROR * pace.statedMs);
    this.credit.add(saved - ms);
  }

  /**
   * How many workers should take a user kernel's step of `ms` while the calling thread spins for them. It is 0
   * if the step is better left to all workers, with the calling thread asleep.
   */
  spinWidth(ms: number): number {
    if (this.jobs.size > 1 || this.spinCredit.overdrawn || ms >= SHORT_MS) return 0;
    this.cores ??= usableCores();
    const width = Math.min(Math.floor(ms / SHARE_MS) || 1, this.scheduler.started, this.cores - 1);
    return ms < (width * LINGER_MS) / 2 ? width : 0;
  }

  noteSpin(paid: boolean): void {
    this.spinCredit.add(paid ? WAKE_MS : -LINGER_MS);
  }

  /** Notes a user kernel's step that the calling thread slept through. */
  noteSleep(ms: number): void {
    this.spinCredit.add(LOSS_SHARE * ms);
  }

  /** Several jobs fill the workers between them, and need the calling thread for their plans. */
  private isBestHere(pace: Pace, left: number): boolean {
    return this.jobs.size > 1 ? left * pace.provenMs < 2 * SHARE_MS : left * pace.likelyMs < SHORT_MS;
  }
}
