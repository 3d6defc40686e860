// The caller's side of BullMQ's queues: the shared one, and one for each worker.
import type { Queue, QueueEvents, QueueOptions } from 'bullmq';
import type { Connection } from '../connection.js';
import { type JobData, PREFIX, SHARED_QUEUE, WORKER_ID } from '../jobs.js';
import { ATTEMPTS, MOST_STALLS } from '../tuning.js';

interface Listener {
  completed(queue: string, id: string): void;
  failed(id: string, reason: string): void;
}

/** A queue's jobs by id. The last to be served is the first of `waiting`. */
export interface QueueState {
  readonly waiting: readonly string[];
  readonly active: readonly string[];
  /** Whether a worker has just been found to have let a job's lock expire. */
  readonly stalled: boolean;
}

/** The set of queues that have keys, so that those of dead workers and dead callers can be found. */
const IN_USE = `${PREFIX}:queues`;
const BOOKKEEPING = ['meta', 'id', 'events', 'marker', 'stalled', 'stalled-check'];
/** BullMQ's own `obliterate` would take the jobs that another caller has just added. */
const DROP_IF_EMPTY = `if redis.call('EXISTS', KEYS[2], KEYS[3]) == 0 then
  redis.call('DEL', unpack(KEYS, 4))
  redis.call('SREM', KEYS[1], ARGV[1])
end`;

const ignore = (): void => {};

export class Queues {
  private readonly queues = new Map<string, Queue>();
  private readonly events = new Map<string, QueueEvents>();

  constructor(
    private readonly connection: Connection,
    private readonly listener: Listener,
    private readonly checkMs: number,
  ) {}

  /** The ids of the workers that are connected to this database. */
  async workers(): Promise<string[]> {
    const clients = await this.queue(SHARED_QUEUE).getWorkers();
    return clients
      .filter(({ db }) => Number(db) === this.connection.db)
      .map(({ rawname }) => rawname.split(':w:')[1] ?? '')
      .filter((id) => WORKER_ID.test(id));
  }

  async add(name: string, jobs: readonly { id: string; kind: string; data: JobData }[]): Promise<void> {
    this.listen(name);
    const opts = { attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: true };
    const bulk = jobs.map(({ id, kind, data }) => ({ name: kind, data, opts: { ...opts, jobId: id } }));
    await Promise.all([this.queue(name).addBulk(bulk), this.connection.redis.sadd(IN_USE, name)]);
  }

  /** Runs BullMQ's check for dead workers too. A dead worker's own queue has nobody else to run it. */
  async inspect(name: string): Promise<QueueState> {
    const backend = this.queue(name).getBackend();
    const ranges = (): Promise<string[][]> => backend.getRanges(['wait', 'active'], 0, -1, false);
    const [waiting, active] = await ranges();
    if (active.length === 0 || (await backend.moveStalledJobsToWait()).length === 0)
      return { waiting, active, stalled: false };
    const after = await ranges();
    return { waiting: after[0], active: after[1], stalled: true };
  }

  /** False if a worker has started on the job. */
  async withdraw(name: string, id: string): Promise<boolean> {
    return (await this.queue(name).remove(id)) === 1;
  }

  /** Removes all jobs of a run. A worker that has started one finds its lock gone, and stops. */
  async purge(run: string): Promise<void> {
    await this.eachInUse(async (queue) => {
      const ids = await queue.getRanges(['wait', 'active'], 0, -1);
      const remove = async (id: string): Promise<void> => {
        while ((await queue.remove(id)) === 0) await this.connection.redis.del(`${queue.toKey(id)}:lock`);
      };
      await Promise.all(ids.filter((id) => id.startsWith(`${run}-`)).map(remove));
    });
  }

  /** Deletes the keys of every queue without jobs, and lets go of the queues of workers that have left. */
  async tidy(): Promise<void> {
    const present = new Set([SHARED_QUEUE, ...(await this.workers())]);
    await this.eachInUse(async (queue) => {
      // Nobody will take what waits there. A caller that still wants such a job adds it again.
      if (!present.has(queue.name)) await this.inspect(queue.name).then(() => queue.drain());
      const keys = [IN_USE, ...['wait', 'active', ...BOOKKEEPING].map((type) => queue.toKey(type))];
      await this.connection.redis.eval(DROP_IF_EMPTY, keys.length, ...keys, queue.name);
    });
    for (const name of this.queues.keys()) if (!present.has(name)) this.release(name);
  }

  close(): void {
    for (const name of this.queues.keys()) this.release(name);
  }

  private async eachInUse(visit: (queue: Queue) => Promise<void>): Promise<void> {
    const names = new Set([...this.events.keys(), ...(await this.connection.redis.smembers(IN_USE))]);
    const ours = [...names].filter((name) => name === SHARED_QUEUE || WORKER_ID.test(name));
    await Promise.all(ours.map((name) => visit(this.queue(name))));
  }

  private queue(name: string): Queue {
    let queue = this.queues.get(name);
    if (!queue) {
      const { bull, redis } = this.connection;
      const stalls = { maxStalledCount: MOST_STALLS, stalledInterval: this.checkMs };
      const options: QueueOptions = { connection: redis, prefix: PREFIX, skipMetasUpdate: true, ...stalls };
      queue = new bull.Queue(name, options).on('error', ignore);
      this.queues.set(name, queue);
    }
    return queue;
  }

  private listen(name: string): void {
    if (this.events.has(name)) return;
    const { bull, redis } = this.connection;
    // From the stream's start, since a job may end before this has connected.
    const events = new bull.QueueEvents(name, { connection: redis, prefix: PREFIX, lastEventId: '0' })
      .on('error', ignore)
      .on('completed', ({ jobId }) => this.listener.completed(name, jobId))
      .on('failed', ({ jobId, failedReason }) => this.listener.failed(jobId, failedReason));
    this.events.set(name, events);
  }

  /** It does not wait, as closing may not end while Redis is away. */
  private release(name: string): void {
    this.queues.get(name)?.close().catch(ignore);
    this.events.get(name)?.close().catch(ignore);
    this.queues.delete(name);
    this.events.delete(name);
  }
}
