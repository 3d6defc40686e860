// Takes jobs from two queues of BullMQ, one job at a time: the worker's own, and when that is empty the shared one.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Job, WorkerOptions } from 'bullmq';
import { type Connection, settlesWithin } from '../connection.js';
import { PREFIX, SHARED_QUEUE } from '../jobs.js';
import { RECONNECT_MS } from '../tuning.js';

interface Service {
  readonly id: string;
  readonly connection: Connection;
  /** How long a job's lock lasts without being renewed. */
  readonly timeout: number;
  readonly perform: (job: Job, signal: AbortSignal) => Promise<void>;
  readonly log: (line: string) => void;
}

/** What BullMQ says of a job that was handed back, removed by its caller, or given to another worker. */
const NO_LONGER_OURS = /could not renew lock|Missing (key|lock) for job|Lock mismatch/;

export function newWorkerId(): string {
  const host = hostname().replace(/[^\w.-]/g, '');
  return `${host.slice(0, 40) || 'worker'}-${randomUUID().slice(0, 8)}`;
}

/** Resolves once jobs are taken, with a function that finishes the current one and takes no more. */
export async function serve({
  id,
  connection,
  timeout,
  perform,
  log,
}: Service): Promise<() => Promise<void>> {
  const { bull, redis } = connection;
  let current: Promise<unknown> = Promise.resolve();
  let stopping = false;
  let hasOwnJobs = false;
  let onIdle = (): void => {};
  /** Whether the shared queue has waited so long that its next job is taken in any case. */
  let overdue = false;

  const inTurn = (job: Job, token?: string, signal?: AbortSignal): Promise<void> => {
    const turn = current.then(async () => {
      if (!stopping) return perform(job, signal as AbortSignal);
      await job.moveToWait(token);
      throw new bull.WaitingError();
    });
    current = turn.catch(() => {});
    return turn;
  };
  const unlessBusy = async (job: Job, token?: string, signal?: AbortSignal): Promise<void> => {
    if (!hasOwnJobs || overdue || stopping) {
      overdue = false;
      return inTurn(job, token, signal);
    }
    const idle = new Promise<void>((resolve) => {
      onIdle = resolve;
    });
    await job.moveToWait(token);
    // While this waits, BullMQ fetches no other shared job for this worker.
    overdue = !(await settlesWithin(idle, timeout));
    throw new bull.WaitingError();
  };

  const options: WorkerOptions = {
    connection: redis,
    prefix: PREFIX,
    name: id,
    lockDuration: timeout,
    // A failed renewal is also how the worker learns of an abort.
    lockRenewTime: Math.min(1000, timeout / 4),
    drainDelay: Math.min(1, timeout / 4000),
    runRetryDelay: RECONNECT_MS,
    // Callers run that check, and only while they have jobs, so an idle fleet has no keys.
    skipStalledCheck: true,
  };
  const own = new bull.Worker(id, inTurn, options)
    .on('active', () => {
      hasOwnJobs = true;
    })
    .on('drained', () => {
      hasOwnJobs = overdue = false;
      onIdle();
    });
  const workers = [own, new bull.Worker(SHARED_QUEUE, unlessBusy, options)];
  let lastFault: string | undefined;
  for (const worker of workers) {
    worker.on('lockRenewalFailed', (ids) => {
      for (const job of ids) worker.cancelJob(job);
    });
    worker.on('error', (error) => {
      const fault = connection.describe(error);
      if (fault !== lastFault && !NO_LONGER_OURS.test(fault)) log(`Redis: ${fault}`);
      lastFault = fault;
    });
  }
  redis.on('ready', () => {
    lastFault = undefined;
    log('Redis is back');
  });
  await Promise.all(workers.map((worker) => worker.waitUntilReady()));

  return async () => {
    stopping = true;
    onIdle();
    const closed = Promise.all(workers.map((worker) => worker.close()));
    // The job may take any time, but cannot end while Redis is away.
    for (let strikes = 0; strikes < 2 && !(await settlesWithin(closed, timeout / 2)); )
      strikes = redis.status === 'ready' && !(await settlesWithin(current, 0)) ? 0 : strikes + 1;
  };
}
