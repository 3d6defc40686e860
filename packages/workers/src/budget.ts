// The calling thread's time. All jobs of all pools share one budget for each turn of the event loop.

import { performance } from 'node:perf_hooks';
import { BUDGET_MS } from './tuning.js';

let spent = 0;
let nextTurn: Promise<void> | undefined;

/** Counts `ms` of work against this turn. */
export function charge(ms: number): void {
  spent += ms;
  nextTurn ??= new Promise((resolve) => {
    setImmediate(() => {
      spent = 0;
      nextTurn = undefined;
      resolve();
    });
  });
}

/** Runs `work`, and counts its time against this turn. */
export function spend<Result>(work: () => Result): Result {
  const started = performance.now();
  try {
    return work();
  } finally {
    charge(performance.now() - started);
  }
}

/** If this turn's budget is used up, a promise of the next turn. Ask again after it: others wait too. */
export function pause(): Promise<void> | undefined {
  return spent > BUDGET_MS ? nextTurn : undefined;
}
