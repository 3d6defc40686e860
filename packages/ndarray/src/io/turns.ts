import { setImmediate } from 'node:timers/promises';
import type { Plan, Step } from '../core/plan.js';
import { TURN_MS } from './tuning.js';

/** A function to await between pieces of blocking work. It lets the event loop run when that is due. */
export function takingTurns(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < TURN_MS) return;
    await setImmediate();
    since = performance.now();
  };
}

/** Runs a plan on this thread, and lets the event loop run between its chunks. */
export async function runInTurns<Result>(plan: Plan<Result>): Promise<Result> {
  const turn = takingTurns();
  let state = plan.next();
  while (!state.done) {
    const { task, args, chunks } = state.value as Step;
    const results: unknown[] = [];
    while (results.length < chunks) {
      results.push(task.run(args, results.length));
      await turn();
    }
    state = plan.next(results);
  }
  return state.value;
}
