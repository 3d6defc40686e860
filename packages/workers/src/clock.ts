/// <reference lib="es2024.sharedmemory" />
// Time, as the pool's only source of it. Test runners replace the timers, `performance` and `hrtime`, both as
// globals and in Node's modules, and may do so before this file loads. So it is built on what they leave alone.
import { MessageChannel } from 'node:worker_threads';

const uptime = process.uptime.bind(process);

/** Milliseconds on a clock that never goes back. */
export function now(): number {
  return 1000 * uptime();
}

/** Reading the clock makes garbage, and a collection would stall both threads of a short step. */
const SPINS_A_READING = 256;

/** Asks until the answer is truthy, or until the time `until`. */
export function spin<Answer>(ask: () => Answer, until: number): Answer | undefined {
  for (let spins = 1; spins % SPINS_A_READING > 0 || now() < until; spins++) {
    const answer = ask();
    if (answer) return answer;
  }
  return undefined;
}

/** Resolves in a later turn of the event loop, and holds the process open until then. */
export function nextTurn(): Promise<void> {
  // A port that was used again would deliver up to 1,000 messages within one turn.
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.once('message', () => {
      port1.close();
      resolve();
    });
    port2.postMessage(0);
  });
}

/** Nothing notifies this cell, so a wait on it lasts until its timeout. */
const SILENT = new Int32Array(new SharedArrayBuffer(4));

/** Calls back once after `ms`, unless it is cancelled. It does not hold the process open. */
export class Timer {
  constructor(
    ms: number,
    private callback: (() => void) | undefined,
  ) {
    void Promise.resolve(Atomics.waitAsync(SILENT, 0, 0, ms).value).then(() => this.callback?.());
  }

  cancel(): void {
    this.callback = undefined;
  }
}
