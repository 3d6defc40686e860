import * as nd from '../../ndarray/src/internal.js';
import { poolError } from '../../workers/src/errors.js';
import { createDriver } from '../../workers/src/pool.js';
import { toAddress } from './address.js';
import { kmeansPlan, knnPlan } from './caller/methods.js';
import { Run } from './caller/run.js';
import { Watch } from './caller/watch.js';
import { Connection } from './connection.js';
import { TIMEOUT_MS, TIMEOUT_RANGE } from './tuning.js';
import type { ConnectOptions, Fleet } from './types.js';

function fleetOn(watch: Watch): Fleet {
  // Merging, and choosing among the seeding's candidates, run on a local pool.
  const { driver } = createDriver();
  const calls = new Map<Run, Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function call<Options extends object | undefined, Result>(
    fn: string,
    options: Options,
    plan: (run: Run, options: Options) => nd.Plan<Result>,
  ): Promise<Result> {
    if (closing) throw poolError('ERR_FLEET_CLOSED', `${fn}: the fleet is closed; make another with connect`);
    const run = new Run(fn, watch);
    const result = driver.drive(fn, options, (rest) => plan(run, rest)).finally(() => run.end());
    calls.set(run, result);
    return result.finally(() => calls.delete(run));
  }

  async function close(options?: { force?: boolean }): Promise<void> {
    nd.checkOptions('close', options, ['force']);
    for (const run of options?.force ? calls.keys() : [])
      run.fail(poolError('ERR_FLEET_CLOSED', `${run.fn}: the fleet was closed by force`));
    closing ??= Promise.allSettled(calls.values()).then(() => {
      watch.dispatcher.queues.close();
      watch.connection.close();
      return driver.close(false);
    });
    await closing;
  }

  return {
    knn: (shards, queries, options) =>
      call('knn', options, (run, rest) => knnPlan(run, shards, queries, rest)),
    kmeans: (shards, options) => call('kmeans', options, (run, rest) => kmeansPlan(run, shards, rest)),
    close,
    [Symbol.asyncDispose]: () => close(),
  };
}

/**
 * Connects to the Redis that `ndshare-worker` processes take their jobs from. It needs the packages
 * bullmq and ioredis. Rejects if Redis cannot be reached, or refuses the password.
 *
 * @example
 * const fleet = await connect({ redis: 'redis://127.0.0.1:6379' });
 * const { indices } = await fleet.knn(['0.npy', '1.npy'], [0.5, 0.5], { k: 3 });
 * await fleet.close();
 */
export async function connect(options: ConnectOptions): Promise<Fleet> {
  // The usual message would show the text, and so the password.
  if (typeof options === 'string') throw new TypeError('connect: options is a string; pass { redis: url }');
  nd.checkOptions('connect', options, ['redis', 'tls', 'timeout']);
  const address = toAddress('connect', options?.redis, options?.tls);
  const timeout = nd.checkInteger('connect', 'timeout', options.timeout ?? TIMEOUT_MS, ...TIMEOUT_RANGE);
  return fleetOn(new Watch(await Connection.open('connect', address, timeout, false), timeout));
}
