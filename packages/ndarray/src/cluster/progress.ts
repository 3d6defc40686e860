import { type Plan, turn } from '../core/plan.js';

/** A stage of a job, and the part of the whole that it stands for. */
export interface Reporter {
  readonly stage: string;
  readonly from: number;
  readonly to: number;
}

/** Tells the driver that `fraction` of the stage is done. */
export function* report({ stage, from, to }: Reporter, fraction: number): Plan<void> {
  const done = from + (to - from) * fraction;
  yield* turn({ stage, from: done, to: done });
}
