// Runs plans: the pool's counterpart of `runInline`.
import type { Step, Wait } from '../../ndarray/src/internal.js';
import { spend } from './budget.js';
import { poolError } from './errors.js';
import { Job, type JobOptions, listJobOptions, splitOptions } from './job.js';
import type { Scheduler } from './scheduler.js';
import { Steps, type UserStep } from './steps.js';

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
  private readonly steps: Steps;

  constructor(private readonly scheduler: Scheduler) {
    this.steps = new Steps(scheduler, this.jobs);
  }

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
        const outcome = await ('promise' in item ? this.wait(job, item) : this.steps.run(job, item));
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
}
