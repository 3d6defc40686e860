// Runs plans: the pool's counterpart of `runInline`.
import type { Step, StepOptions, Wait } from '../../ndarray/src/internal.js';
import { pause, spend } from './budget.js';
import { poolError } from './errors.js';
import { Job, type JobOptions, listJobOptions, splitOptions } from './job.js';
import type { PackedStep } from './protocol.js';
import { Run } from './run.js';
import type { Scheduler } from './scheduler.js';
import { CHUNK_MS, OVERRUN_MS, PROGRESS_MS, STALL_NS, START_NS, WORKER_NS } from './tuning.js';
import { pack } from './wire.js';

/** A step of a user kernel. Its cost is unknown, so it always goes to the workers. */
export interface UserStep extends Pick<StepOptions, 'progress'> {
  readonly work: PackedStep;
}

/** A plan that may also run user kernels. */
export type PoolPlan<Result> = Generator<Step | Wait | UserStep, Result, unknown>;

/**
 * Runs one job. `plan` gets the caller's options without `signal` and `onProgress`, and whatever it
 * throws becomes a rejection. `fn` names the method in errors.
 */
export type Drive = <Options extends object | undefined, Result>(
  fn: string,
  options: Options,
  plan: (options: Options) => PoolPlan<Result>,
) => Promise<Result>;

export class Driver {
  private readonly jobs = new Set<Job>();
  private closing: Promise<void> | undefined;
  private drained: (() => void) | undefined;
  private forgoneNs = 0;

  constructor(private readonly scheduler: Scheduler) {}

  readonly drive: Drive = async (fn, options, plan) => {
    if (this.closing)
      throw poolError('ERR_POOL_CLOSED', `${fn}: the pool is closed; make another with createPool`);
    const [jobOptions, rest]: [JobOptions, unknown] = splitOptions(fn, options);
    const job = new Job(fn, jobOptions);
    this.jobs.add(job);
    try {
      job.throwIfCancelled();
      const result = await this.follow(job, plan(rest as typeof options));
      job.complete();
      return result;
    } catch (error) {
      listJobOptions(fn, error);
      throw error;
    } finally {
      job.dispose();
      this.jobs.delete(job);
      if (this.jobs.size === 0) this.drained?.();
    }
  };

  close(force: boolean): Promise<void> {
    this.closing ??= new Promise<void>((resolve) => {
      this.drained = resolve;
      if (this.jobs.size === 0) resolve();
    }).then(() => this.scheduler.close());
    for (const job of force ? this.jobs : [])
      job.cancel(poolError('ERR_POOL_CLOSED', `${job.name}: the pool was closed by force`));
    return this.closing;
  }

  private async follow<Result>(job: Job, plan: PoolPlan<Result>): Promise<Result> {
    let state = spend(() => plan.next());
    while (!state.done) {
      let resume: () => typeof state;
      try {
        const item = state.value;
        const outcome = await ('promise' in item ? this.wait(job, item) : this.step(job, item));
        resume = () => plan.next(outcome);
      } catch (error) {
        resume = () => plan.throw(error);
      }
      state = spend(resume);
    }
    return state.value;
  }

  /** A wait that begins after the cancellation is a plan's clean-up, and is served in full. */
  private wait(job: Job, { promise }: Wait): Promise<unknown> {
    return new Promise((resolve, reject) => {
      job.interrupt = reject;
      promise.then(resolve, reject);
    });
  }

  private async step(job: Job, step: Step | UserStep): Promise<unknown[]> {
    job.advance(step.progress, 0);
    job.throwIfCancelled();
    const results = await ('work' in step
      ? this.onWorkers(job, step, new Run(step.work, step.work.chunks))
      : this.builtIn(job, step));
    job.advance(step.progress, 1);
    job.throwIfCancelled();
    return results;
  }

  private async builtIn(job: Job, step: Step): Promise<unknown[]> {
    const { task, args, chunks, cost } = step;
    const results: unknown[] = [];
    for (let ms = this.staysHere(step) ? 0 : OVERRUN_MS; results.length < chunks && ms < OVERRUN_MS; ) {
      for (let turn = pause(); turn; turn = pause()) await turn;
      job.throwIfCancelled();
      const started = performance.now();
      results.push(spend(() => task.run(args, results.length)));
      ms += Math.min(performance.now() - started, CHUNK_MS);
    }
    const first = results.length;
    if (first >= chunks) return results;
    const parcel = pack(args, `${job.name}: args`);
    const work = { name: task.name, args: parcel, chunks, maxClaim: 1 };
    const width = first === 0 && cost < STALL_NS ? Math.ceil(cost / WORKER_NS) : chunks;
    const rest = await this.onWorkers(job, step, new Run(work, Math.min(width, chunks - first), first));
    for (let chunk = first; chunk < chunks; chunk++) results.push(rest[chunk]);
    return results;
  }

  private staysHere({ chunks, cost }: Step): boolean {
    if (cost < 2 * WORKER_NS) return true;
    if (!(cost < STALL_NS)) return false;
    const width = Math.min(chunks * this.jobs.size, this.scheduler.size);
    if (width < 2) return true;
    if (this.scheduler.warm) return false;
    this.forgoneNs += cost;
    if (this.forgoneNs > START_NS) {
      this.forgoneNs = 0;
      this.scheduler.grow(width);
    }
    return true;
  }

  private async onWorkers(job: Job, { progress }: Step | UserStep, run: Run): Promise<unknown[]> {
    if (run.unclaimed === 0) return [];
    const watched = progress && job.options.onProgress;
    const timer = watched && setInterval(() => job.advance(progress, run.fractionDone), PROGRESS_MS);
    // V8 makes a function literal that is assigned to a property old at once, and the arrays it
    // reaches would then outlive every young collection.
    job.interrupt = run.cancel.bind(run);
    this.scheduler.submit(run);
    try {
      return await run.results;
    } finally {
      job.interrupt = undefined;
      clearInterval(timer);
    }
  }
}
