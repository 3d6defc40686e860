/// <reference lib="esnext.disposable" preserve="true" />
import { checkInteger, checkOptions } from '../../ndarray/src/internal.js';
import { usableCores } from './cores.js';
import { Driver } from './driver.js';
import { createMethods, type PoolMethods } from './methods/index.js';
import { PiscinaThread } from './piscina-thread.js';
import type { ResourceLimits } from './protocol.js';
import { Scheduler } from './scheduler.js';

/** Options of `createPool`. */
export interface PoolOptions {
  /** The most threads to run, from 1 to 1024. By default one for each core, within a container's CPU quota. */
  workers?: number;
  /** Limits on each worker's JS heap and stack. */
  resourceLimits?: ResourceLimits;
}

/** Worker threads that run jobs on shared arrays. Every method gives a promise, and rejects rather than throws. */
export interface Pool extends PoolMethods, AsyncDisposable {
  /** The most threads that the pool runs. */
  readonly workers: number;
  /**
   * Refuses new jobs, waits for those under way, and ends the threads. With `force`, the jobs under
   * way are cancelled. A pool that is never closed does not keep the process alive.
   */
  close(options?: { force?: boolean }): Promise<void>;
}

const MAX_WORKERS = 1024;
const LIMITS = ['maxOldGenerationSizeMb', 'maxYoungGenerationSizeMb', 'stackSizeMb'];

/** @internal What a pool runs its plans on, and how many threads that has. */
export function createDriver(options?: PoolOptions): { driver: Driver; workers: number } {
  checkOptions('createPool', options, ['workers', 'resourceLimits']);
  const { workers = Math.min(usableCores(), MAX_WORKERS), resourceLimits } = options ?? {};
  checkInteger('createPool', 'workers', workers, 1, MAX_WORKERS);
  checkOptions('createPool: resourceLimits', resourceLimits, LIMITS);
  for (const [name, limit] of Object.entries(resourceLimits ?? {}))
    if (limit !== undefined) checkInteger('createPool', `resourceLimits.${name}`, limit, 1);
  const limits = { ...resourceLimits };
  return { driver: new Driver(new Scheduler(workers, () => new PiscinaThread(limits))), workers };
}

/**
 * A pool of worker threads, which start when a job first needs them. Throws on a bad option.
 *
 * @example
 * const pool = createPool();
 * await pool.mapIndexed(nd.zeros([64, 64]), (value, [i, j]) => i * j);
 */
export function createPool(options?: PoolOptions): Pool {
  const { driver, workers } = createDriver(options);
  return {
    ...createMethods(driver.drive, workers),
    workers,
    async close(closeOptions?: { force?: boolean }): Promise<void> {
      checkOptions('close', closeOptions, ['force']);
      await driver.close(Boolean(closeOptions?.force));
    },
    [Symbol.asyncDispose]: (): Promise<void> => driver.close(false),
  };
}
