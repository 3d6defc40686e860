// One call of a fleet's method: its hash in Redis, its rounds of jobs, and the removal of both.
import { randomUUID } from 'node:crypto';
import * as nd from '../../../ndarray/src/internal.js';
import { settlesWithin } from '../connection.js';
import { checkName, type Fields, type Reply, runKey, type ShardInfo, VERSION } from '../jobs.js';
import { type ArrayRef, Store } from '../store.js';
import type { Dispatcher, Owner, Pending } from './dispatcher.js';
import type { Watch } from './watch.js';

export interface Task {
  readonly kind: string;
  readonly queue: string;
  readonly shard?: ShardInfo;
  readonly args: Fields;
  /** Makes it a question for its queue's worker alone, who may go without answering. */
  readonly personal?: boolean;
}

/** Asks a worker which shards it holds. */
export function holdingsOf(worker: string): Task {
  return { kind: 'holdings', queue: worker, args: {}, personal: true };
}

export class Run implements Owner {
  readonly id: string = randomUUID().replaceAll('-', '');
  readonly dispatcher: Dispatcher;
  ended = false;
  private readonly store: Store;
  /** The arrays that jobs refer to, kept in case Redis loses them. */
  private readonly arrays = new Map<nd.NDArray, ArrayRef>();
  private readonly underWay = new Set<Promise<unknown>>();
  private failure: { readonly error: unknown } | undefined;
  private interrupt: ((error: unknown) => void) | undefined;
  private restoring: Promise<void> | undefined;
  private begun = false;
  private serial = 0;

  constructor(
    readonly fn: string,
    readonly watch: Watch,
  ) {
    this.dispatcher = watch.dispatcher;
    this.store = new Store(watch.connection.redis, runKey(this.id));
  }

  *begin(): nd.Plan<void> {
    this.begun = true;
    this.watch.add(this);
    yield* this.ask(Promise.all([this.store.open(), this.dispatcher.findWorkers()]));
  }

  /** Waits for something from Redis, unless the run fails first. */
  ask<Result>(work: Promise<Result>): nd.Plan<Result> {
    this.attend(work);
    return this.until((resolve) => work.then(resolve, () => {}));
  }

  /** Puts these arrays in Redis, and takes all others out. They must not change while they are there. */
  *share(arrays: readonly nd.NDArray[]): nd.Plan<(array: nd.NDArray) => ArrayRef> {
    for (const [array, ref] of this.arrays) {
      if (arrays.includes(array)) continue;
      this.arrays.delete(array);
      this.attend(this.store.dropArray(ref));
    }
    for (const array of arrays) {
      if (!this.arrays.has(array))
        this.arrays.set(array, yield* this.ask(this.store.putArray(`input-${this.serial++}`, array)));
    }
    return (array) => this.arrays.get(array) as ArrayRef;
  }

  /** Runs the tasks, and shows `take` each one's reply once, as it comes. Personal ones are given up after `patienceMs`. */
  *round(
    tasks: readonly Task[],
    take: (reply: Reply, task: number) => nd.Plan<void> | undefined,
    patienceMs?: number,
  ): nd.Plan<void> {
    const arrived: [Reply | undefined, number][] = [];
    let wake = (): void => {};
    const jobs = tasks.map((task, at) =>
      this.toJob(task, (reply) => {
        arrived.push([reply, at]);
        wake();
      }),
    );
    // Nothing waits for these. A worker that answers one is no longer silent.
    const probes = this.dispatcher.suspects.map((worker) => this.toJob(holdingsOf(worker), () => {}));
    // A worker that first met shards that it lacks would evict those that it holds, just before their turn.
    const rank = ({ data }: Pending): number => +!this.dispatcher.holders.isResident(data.shard?.path ?? '');
    yield* this.ask(this.dispatcher.send([...probes, ...jobs].sort((a, b) => rank(a) - rank(b))));
    const giveUp = (): void => {
      for (const job of jobs) if (job.personal) this.dispatcher.abandon(job);
    };
    const timer = patienceMs === undefined ? undefined : setTimeout(giveUp, patienceMs);
    try {
      for (let left = jobs.length; left > 0; left--) {
        yield* this.until<void>((resolve) => {
          wake = resolve;
          if (arrived.length > 0) resolve();
        });
        const [reply, at] = arrived.shift() as (typeof arrived)[0];
        if (reply) yield* take(reply, at) ?? [];
      }
    } finally {
      clearTimeout(timer);
    }
  }

  attend(work: Promise<unknown>): void {
    const watched: Promise<unknown> = work
      .catch((error) => this.fail(this.watch.connection.failure(this.fn, error)))
      .then(() => this.underWay.delete(watched));
    this.underWay.add(watched);
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.interrupt?.(this.failure.error);
  }

  async takeReply(id: string): Promise<Reply | undefined> {
    const reply = await this.store.getRecord(id, true);
    return reply && { ...reply, worker: checkName('job', 'worker', reply.worker) };
  }

  restore(): Promise<void> {
    const write = async (): Promise<void> => {
      await this.store.open();
      for (const [array, { field }] of this.arrays) await this.store.putArray(field, array);
    };
    this.restoring ??= write().finally(() => {
      this.restoring = undefined;
    });
    return this.restoring;
  }

  renew(): Promise<void> {
    return this.store.renew();
  }

  /** Removes what a run, by default this one, has in Redis. */
  async purge(id: string = this.id): Promise<void> {
    await this.watch.connection.redis.unlink(runKey(id), `${runKey(id)}:saving`);
    await this.dispatcher.queues.purge(id);
  }

  /** If Redis is away, the clean-up follows when it returns. */
  async end(): Promise<void> {
    const { watch } = this;
    this.ended = true;
    if (!this.begun) return;
    const clean = async (): Promise<void> => {
      await watch.remove(this);
      while (this.underWay.size > 0) await Promise.all(this.underWay);
      await this.purge();
      if (!watch.hasRuns) await this.dispatcher.queues.tidy();
    };
    await settlesWithin(clean(), watch.redisIsAway ? 0 : watch.timeout);
  }

  private toJob({ kind, queue, shard, args, personal }: Task, deliver: Pending['deliver']): Pending {
    const data = { version: VERSION, run: this.id, shard, args };
    return { id: `${this.id}-${this.serial++}`, kind, data, owner: this, personal, deliver, queue };
  }

  private *until<Result>(start: (resolve: (result: Result) => void) => unknown): nd.Plan<Result> {
    // A driver raises an abort at a step, or in a wait that is already under way.
    yield* nd.turn();
    if (this.failure) throw this.failure.error;
    return yield* nd.wait(
      new Promise<Result>((resolve, reject) => {
        this.interrupt = reject;
        start(resolve);
      }),
    );
  }
}
