// The worker's pool, and the one sure way to free the arrays that it has worked on.
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Drive, Driver } from '../../../workers/src/driver.js';
import { createDriver } from '../../../workers/src/pool.js';

export class Threads {
  readonly count: number;
  private driver: Driver;
  private readonly gc: () => void;

  constructor(workers: number | undefined) {
    ({ driver: this.driver, workers: this.count } = createDriver({ workers }));
    setFlagsFromString('--expose-gc');
    this.gc = runInNewContext('gc');
  }

  readonly drive: Drive = (fn, options, plan) => this.driver.drive(fn, options, plan);

  /** Shared memory lives while any thread's heap refers to it, and an idle thread does not collect. So they end. */
  async collect(): Promise<void> {
    await this.driver.close(false);
    this.driver = createDriver({ workers: this.count }).driver;
    // V8 frees buffers in the background, and finishes that before its next collection.
    for (let pass = 0; pass < 2; pass++) {
      await setImmediate();
      this.gc();
    }
  }
}
