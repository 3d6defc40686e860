// A user kernel states no cost, so its steps are placed by what the same step took before.
import { KEPT_TIMINGS } from '../tuning.js';

export class History {
  private readonly timings = new Map<string, [last: number, before: number]>();

  /** The workers' time for the step, or Infinity if it is new. One pause of a thread does not change it. */
  expectedMs(key: string): number {
    const [last, before] = this.timings.get(key) ?? [];
    return Math.min(last ?? Number.POSITIVE_INFINITY, before ?? Number.POSITIVE_INFINITY);
  }

  note(key: string, ms: number): void {
    const [last = ms] = this.timings.get(key) ?? [];
    if (this.timings.size === KEPT_TIMINGS) this.timings.clear();
    this.timings.set(key, [ms, last]);
  }
}
