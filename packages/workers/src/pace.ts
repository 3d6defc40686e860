import type { StepOptions } from '../../ndarray/src/internal.js';
import { charge } from './budget.js';
import { now } from './clock.js';
import { CLAIM_GROWTH, COST_ERROR, OUTLIER_MS, STRIDE_MS } from './tuning.js';

/** How long a step's chunks take: what its plan said, and what those on the calling thread have shown. */
export class Pace {
  readonly statedMs: number;
  /** Both together, to keep long chunks off the calling thread. The plan's word counts as one timing. */
  likelyMs: number;
  /** What can be counted on, to share only what pays: the timings, or until then a part of what was stated. */
  provenMs: number;
  private timedMs = 0;
  /** How many chunks have been timed. */
  timed = 0;
  private mark = now();

  constructor({ cost, chunks }: StepOptions) {
    this.statedMs = cost / chunks / 1e6;
    this.likelyMs = this.statedMs;
    this.provenMs = this.statedMs / COST_ERROR;
  }

  /** How many chunks to run before the next look at the clock. */
  get stride(): number {
    return Math.floor(Math.min(CLAIM_GROWTH * this.timed, STRIDE_MS / this.likelyMs)) || 1;
  }

  /** Leaves out the time since the last chunk. */
  resume(): void {
    this.mark = now();
  }

  /** Records `count` chunks that have just ended, also in the event loop's budget, and gives the time counted. */
  lap(count: number): number {
    const started = this.mark;
    this.resume();
    charge(this.mark - started);
    const ms = Math.min(this.mark - started, OUTLIER_MS);
    this.timedMs += ms;
    this.timed += count;
    this.provenMs = this.timedMs / this.timed;
    this.likelyMs = (this.statedMs + this.timedMs) / (1 + this.timed);
    return ms;
  }
}
