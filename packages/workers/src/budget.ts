// The calling thread's time. All jobs of all pools share one budget, since they share one event loop.
// Between jobs only the count is left, so that a loop of small jobs lets the event loop turn too.

import { nextTurn, now } from './clock.js';
import { BUDGET_MS } from './tuning.js';

let spent = 0;
/** Set only while a job waits for it. */
let turn: Promise<void> | undefined;

/** Counts `ms` of work against the budget. */
export function charge(ms: number): void {
  spent += ms;
}

/** Runs `work`, and counts its time against the budget. */
export function spend<Result>(work: () => Result): Result {
  const started = now();
  try {
    return work();
  } finally {
    charge(now() - started);
  }
}

/** If the budget is used up, a promise of the turn that renews it. Ask again after it: others wait too. */
export function pause(): Promise<void> | undefined {
  if (spent <= BUDGET_MS) return undefined;
  turn ??= nextTurn().then(() => {
    spent = 0;
    turn = undefined;
  });
  return turn;
}
