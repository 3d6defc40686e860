// While a fleet has runs, it looks at the queues a few times a second, for what no event tells: that Redis or all
// workers are gone, that a job was lost, or that it waits for a worker who is dead or has too much to do.
// Time is counted in looks, so that a pause of the caller's own is not held against the others.
import { poolError } from '../../../workers/src/errors.js';
import type { Connection } from '../connection.js';
import { SHARED_QUEUE } from '../jobs.js';
import { CHECK_MS, CHECKS_PER_TIMEOUT, IDLE_SHARE } from '../tuning.js';
import { Dispatcher, type Owner } from './dispatcher.js';
import type { QueueState } from './queues.js';

export class Watch {
  readonly dispatcher: Dispatcher;
  private readonly runs = new Set<Owner>();
  private readonly checkMs: number;
  private timer: NodeJS.Timeout | undefined;
  private looking: Promise<void> | undefined;
  private lastError: unknown;
  private repliesSeen = 0;
  private bytesHeard: number | undefined;
  /** Milliseconds without an answer from Redis, without a worker, and with a worker idle while jobs wait. */
  private unansweredMs = 0;
  private unservedMs = 0;
  private idleMs = 0;
  /** The same for each worker who leaves its own jobs waiting. */
  private neglectedMs = new Map<string, number>();

  constructor(
    readonly connection: Connection,
    readonly timeout: number,
  ) {
    this.checkMs = Math.ceil(Math.min(CHECK_MS, timeout / CHECKS_PER_TIMEOUT));
    this.dispatcher = new Dispatcher(connection, this.checkMs);
  }

  get hasRuns(): boolean {
    return this.runs.size > 0;
  }

  get redisIsAway(): boolean {
    return this.unansweredMs > this.timeout;
  }

  add(run: Owner): void {
    if (!this.hasRuns) {
      this.unansweredMs = this.unservedMs = this.idleMs = 0;
      this.timer = setInterval(() => this.tick(), this.checkMs);
    }
    this.runs.add(run);
  }

  /** Resolves once no look is under way that could still touch the run's jobs. */
  async remove(run: Owner): Promise<void> {
    this.runs.delete(run);
    this.dispatcher.forget(run);
    if (!this.hasRuns) clearInterval(this.timer);
    await this.looking;
  }

  private tick(): void {
    // A look's answers wait behind the arrays that are on their way, which may be many.
    const heard = this.connection.bytesHeard;
    if (heard !== undefined && heard !== this.bytesHeard && !this.lastError) this.unansweredMs = 0;
    this.bytesHeard = heard;
    this.unansweredMs += this.checkMs;
    if (this.redisIsAway) {
      const reason = this.lastError ?? `no answer in ${this.timeout} ms`;
      for (const run of this.runs) run.fail(this.connection.failure(run.fn, reason));
    }
    this.looking ??= this.tryToLook();
  }

  private async tryToLook(): Promise<void> {
    try {
      await this.look();
      this.unansweredMs = 0;
      this.lastError = undefined;
    } catch (error) {
      this.lastError = error;
    }
    this.looking = undefined;
  }

  private async look(): Promise<void> {
    const { dispatcher } = this;
    const jobs = [...dispatcher.pending.values()].map((job) => ({ job, stay: job.stay, queue: job.queue }));
    const [connected] = await Promise.all([
      dispatcher.findWorkers(),
      ...[...this.runs].map((run) => run.renew()),
    ]);
    const names = [...new Set([SHARED_QUEUE, ...connected, ...jobs.map(({ queue }) => queue)])];
    const inspected = await Promise.all(names.map((name) => dispatcher.queues.inspect(name)));
    const states = new Map(names.map((name, at) => [name, inspected[at]]));
    const queued = new Set(inspected.flatMap(({ waiting, active }) => [...waiting, ...active]));
    for (const { job, stay } of jobs) {
      if (stay && stay === job.stay && !queued.has(job.id) && dispatcher.pending.has(job.id))
        dispatcher.collect(job);
    }
    this.checkService(jobs.length > 0, inspected);
    const shared = states.get(SHARED_QUEUE) as QueueState;
    states.delete(SHARED_QUEUE);
    this.relieveAbsent(states);
    this.relieveBusy(states, shared);
  }

  /** A worker is known to live by the lock on its job. One that is stopping has already left the list of clients. */
  private checkService(wanted: boolean, states: readonly QueueState[]): void {
    const { replies, silent } = this.dispatcher;
    const working = replies > this.repliesSeen || states.some(({ active }) => active.length > 0);
    this.repliesSeen = replies;
    this.unservedMs = !wanted || working ? 0 : this.unservedMs + this.checkMs;
    if (this.unservedMs < this.timeout) return;
    silent.clear();
    const message = `no worker has taken a job for ${this.timeout} ms; start ndshare-worker with the Redis at ${this.connection.place}`;
    for (const run of this.runs) run.fail(poolError('ERR_NO_WORKER', `${run.fn}: ${message}`));
  }

  private relieveAbsent(states: ReadonlyMap<string, QueueState>): void {
    const { dispatcher } = this;
    const neglectedMs = new Map<string, number>();
    for (const [worker, { waiting, active, stalled }] of states) {
      const neglects = waiting.length > 0 && active.length === 0;
      const ms = neglects ? (this.neglectedMs.get(worker) ?? 0) + this.checkMs : 0;
      neglectedMs.set(worker, ms);
      if (stalled || ms >= this.timeout / 2) dispatcher.silent.add(worker);
      if (!dispatcher.workers.includes(worker)) this.release(waiting);
    }
    this.neglectedMs = neglectedMs;
  }

  private relieveBusy(states: ReadonlyMap<string, QueueState>, shared: QueueState): void {
    const own = this.dispatcher.workers.flatMap((worker) => states.get(worker) ?? []);
    const backlogs = own.filter(({ active }) => active.length > 0).map(({ waiting }) => waiting);
    const free = own.filter(({ waiting, active }) => waiting.length + active.length === 0).length;
    const idle = free - shared.active.length - shared.waiting.length;
    if (idle <= 0 || !backlogs.some(({ length }) => length > 0)) return;
    this.idleMs += this.checkMs;
    if (this.idleMs < IDLE_SHARE * this.timeout) return;
    this.idleMs = 0;
    const places = backlogs.flatMap((ids) => ids.map((id, at) => ({ id, ahead: ids.length - at })));
    const latest = places
      .filter(({ id }) => this.dispatcher.pending.has(id))
      .sort((a, b) => b.ahead - a.ahead);
    this.release(latest.slice(0, idle).map(({ id }) => id));
  }

  private release(ids: readonly string[]): void {
    for (const id of ids) {
      const job = this.dispatcher.pending.get(id);
      if (job && job.queue !== SHARED_QUEUE) this.dispatcher.release(job);
    }
  }
}
