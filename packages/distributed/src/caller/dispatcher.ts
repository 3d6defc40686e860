// Adds a fleet's jobs to the queues, and follows each until its run has the reply.
import { poolError } from '../../../workers/src/errors.js';
import type { Connection } from '../connection.js';
import { type JobData, type Reply, SHARED_QUEUE, showPath } from '../jobs.js';
import { MOST_LOSSES } from '../tuning.js';
import { Holders } from './holders.js';
import { Queues } from './queues.js';

/** What the dispatcher needs of a run. */
export interface Owner {
  readonly fn: string;
  readonly ended: boolean;
  /** Fails the run if `work` rejects, and keeps it from cleaning up before `work` is over. */
  attend(work: Promise<unknown>): void;
  fail(error: unknown): void;
  takeReply(id: string): Promise<Reply | undefined>;
  /** Writes the run's arrays again. */
  restore(): Promise<void>;
  renew(): Promise<void>;
}

/** A job whose reply has not come. */
export interface Pending {
  readonly id: string;
  readonly kind: string;
  readonly data: JobData;
  readonly owner: Owner;
  /** A question for one worker alone, which is dropped rather than passed on. */
  readonly personal?: boolean;
  readonly deliver: (reply: Reply | undefined) => void;
  queue: string;
  /** An object of its own for each time that the job has been added. It is unset while the job is on its way. */
  stay?: object;
  collecting?: boolean;
  losses?: number;
}

/** A worker's errors arrive as text, which starts with their class. */
function toError({ owner, data }: Pending, reason: string): Error {
  const [, name, message] = /^(\w*Error): (.*)$/s.exec(reason) ?? [];
  const Class = [RangeError, TypeError].find((candidate) => candidate.name === name) ?? Error;
  if (message) return new Class(`${owner.fn}: ${message}`);
  const shard = data.shard ? ` on shard ${showPath(data.shard.path)}` : '';
  return poolError('ERR_JOB_FAILED', `${owner.fn}: a job${shard} failed (${reason}); see the workers' logs`);
}

export class Dispatcher {
  readonly queues: Queues;
  readonly holders = new Holders();
  readonly pending = new Map<string, Pending>();
  /** Workers that are connected but take no jobs. They get no shards until they answer again. */
  readonly silent = new Set<string>();
  /** The workers that have been asked what they hold. */
  readonly surveyed = new Set<string>();
  /** How many replies have come. */
  replies = 0;
  private connected: readonly string[] = [];

  constructor(connection: Connection, checkMs: number) {
    const completed = (queue: string, id: string): void => {
      const job = this.pending.get(id);
      if (job?.queue === queue) this.collect(job);
    };
    const failed = (id: string, reason: string): void => {
      const job = this.pending.get(id);
      job?.owner.fail(toError(job, reason));
    };
    this.queues = new Queues(connection, { completed, failed }, checkMs);
  }

  get workers(): string[] {
    return this.connected.filter((worker) => !this.silent.has(worker));
  }

  get suspects(): string[] {
    return this.connected.filter((worker) => this.silent.has(worker));
  }

  /** Looks who is connected, and returns them all. */
  async findWorkers(): Promise<readonly string[]> {
    this.connected = await this.queues.workers();
    return this.connected;
  }

  /** The shared queue comes last, so that workers with jobs of their own leave it to those without. */
  async send(jobs: readonly Pending[]): Promise<void> {
    const batches = new Map<string, Pending[]>();
    for (const job of jobs) {
      if (job.owner.ended) continue;
      this.pending.set(job.id, job);
      (batches.get(job.queue) ?? batches.set(job.queue, []).get(job.queue))?.push(job);
    }
    const add = async ([queue, batch]: [string, Pending[]]): Promise<void> => {
      await this.queues.add(queue, batch);
      for (const job of batch) job.stay = {};
    };
    await Promise.all([...batches].filter(([queue]) => queue !== SHARED_QUEUE).map(add));
    await Promise.all([...batches].filter(([queue]) => queue === SHARED_QUEUE).map(add));
  }

  /** Takes a job that has not started out of a worker's own queue, for any worker to have. */
  release(job: Pending): void {
    const { stay } = job;
    if (!stay || job.collecting || !this.pending.has(job.id)) return;
    job.stay = undefined;
    const move = async (): Promise<void> => {
      if (!(await this.queues.withdraw(job.queue, job.id))) job.stay = stay;
      else if (this.pending.has(job.id) && !job.collecting) await this.resend(job);
    };
    job.owner.attend(move());
  }

  /** Fetches the reply of a job that has left its queue. Without one, Redis has lost the job or its arrays. */
  collect(job: Pending): void {
    if (job.collecting) return;
    job.collecting = true;
    const { id, owner } = job;
    const fetch = async (): Promise<void> => {
      const reply = await owner.takeReply(id);
      if (reply) return this.settle(job, reply);
      job.losses = (job.losses ?? 0) + 1;
      if (job.losses > MOST_LOSSES)
        throw new Error('it keeps losing jobs, so set maxmemory-policy to noeviction');
      if (!owner.ended) await owner.restore();
      Object.assign(job, { collecting: false, stay: undefined });
      if (!this.workers.includes(job.queue)) job.queue = SHARED_QUEUE;
      await (job.personal ? this.resend(job) : this.send([job]));
    };
    owner.attend(fetch());
  }

  /** Stops waiting for a job. It stays in its queue until its run ends. */
  abandon(job: Pending): void {
    this.settle(job, undefined);
  }

  forget(owner: Owner): void {
    for (const [id, job] of this.pending) if (job.owner === owner) this.pending.delete(id);
  }

  private async resend(job: Pending): Promise<void> {
    job.queue = SHARED_QUEUE;
    if (job.personal) this.abandon(job);
    else await this.send([job]);
  }

  private settle(job: Pending, reply: Reply | undefined): void {
    if (!this.pending.delete(job.id)) return;
    if (reply) {
      this.replies++;
      this.silent.delete(reply.worker);
      if (job.data.shard) this.holders.note(job.data.shard.path, reply.worker, reply.resident === true);
    }
    job.deliver(reply);
  }
}
