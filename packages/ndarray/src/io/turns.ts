import { setImmediate } from 'node:timers/promises';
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
