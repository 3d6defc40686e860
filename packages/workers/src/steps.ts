// Runs one step of a job: on the calling thread, on workers, or on both.

import type { Step, StepOptions } from '../../ndarray/src/internal.js';
import { charge, pause } from './budget.js';
import { now, Timer } from './clock.js';
import type { Job } from './job.js';
import { Pace } from './pace.js';
import { Placement, widthOf } from './placement.js';
import type { PackedStep } from './protocol.js';
import { Run } from './run.js';
import type { Scheduler } from './scheduler.js';
import { LINGER_MS, PROGRESS_MS } from './tuning.js';
import { pack } from './wire.js';

/** A step of a user kernel. Its cost is unknown, so it always goes to the workers. */
export interface UserStep extends Pick<StepOptions, 'progress'> {
  readonly work: PackedStep;
}

/** What tells how far the step under way has got. */
interface Gauge {
  of: { readonly fractionDone: number };
}

export class Steps {
  private readonly placement: Placement;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly jobs: ReadonlySet<Job>,
  ) {
    this.placement = new Placement(scheduler, jobs);
  }

  async run(job: Job, step: Step | UserStep): Promise<unknown[]> {
    const { progress } = step;
    job.advance(progress, 0);
    job.throwIfCancelled();
    const gauge: Gauge = { of: { fractionDone: 0 } };
    const report = (): void => {
      timer = new Timer(PROGRESS_MS, report);
      job.advance(progress, gauge.of.fractionDone);
    };
    let timer = progress && job.options.onProgress && new Timer(PROGRESS_MS, report);
    try {
      const results = await ('work' in step ? this.user(job, step, gauge) : this.builtIn(job, step, gauge));
      job.advance(progress, 1);
      job.throwIfCancelled();
      return results;
    } finally {
      job.interrupt = undefined;
      timer?.cancel();
    }
  }

  private async user(job: Job, { work }: UserStep, gauge: Gauge): Promise<unknown[]> {
    if (work.chunks === 0) return [];
    const run = new Run(work, work.chunks);
    this.submit(job, run, gauge);
    await run.ended;
    return run.results();
  }

  /** Runs chunks on this thread alone, with nothing packed or shared, until workers should have some. */
  private async builtIn(job: Job, step: Step, gauge: Gauge): Promise<unknown[]> {
    const { placement, scheduler } = this;
    const { task, args, chunks } = step;
    const pace = new Pace(step);
    const results: unknown[] = [];
    for (let left = chunks; left > 0; ) {
      // Jobs that already wait for the calling thread get into line first.
      if (pause()) await null;
      for (let turn = pause(); turn; turn = pause()) {
        gauge.of = { fractionDone: results.length / chunks };
        await turn;
        pace.resume();
      }
      job.throwIfCancelled();
      // A worker that was late for the last step may be free by now.
      if (this.jobs.size === 1 && scheduler.busy > 0) await scheduler.poll();
      if (!placement.takesPart(pace, left) || placement.helpers(pace, left) > 0) {
        const rest = await this.share(job, step, pace, results.length, gauge);
        while (results.length < chunks) results.push(rest[results.length]);
        break;
      }
      const count = Math.min(pace.stride, left);
      for (let i = 0; i < count; i++) results.push(task.run(args, results.length));
      left -= count;
      placement.noteChunks(pace, count, left);
    }
    return results;
  }

  /** Gives the chunks from `first` on to workers, and claims some of them here for as long as that is best. */
  private async share(job: Job, step: Step, pace: Pace, first: number, gauge: Gauge): Promise<unknown[]> {
    const { placement, scheduler } = this;
    const { task, args, chunks } = step;
    const left = chunks - first;
    const began = now();
    const work = { name: task.name, args: pack(args, `${job.name}: args`), chunks, maxClaim: 1 };
    let here = placement.takesPart(pace, left);
    const run = new Run(work, here ? placement.helpers(pace, left) : widthOf(pace, left), first);
    run.linger = here;
    this.submit(job, run, gauge);
    const sendMs = now() - began;
    while (here && run.unclaimed > 0) {
      const turn = pause();
      if (turn) await turn;
      else if (placement.takesPart(pace, run.unclaimed)) {
        pace.resume();
        run.runHere((chunk) => task.run(args, chunk));
        placement.noteChunks(pace, 1, run.unclaimed);
      } else {
        here = run.linger = false;
        run.width = Math.max(run.width, widthOf(pace, run.unclaimed));
        scheduler.dispatch();
      }
    }
    const idleSince = now();
    if (here) await this.spinUntilOver(run);
    await run.ended;
    if (here) placement.noteHelp(pace, chunks - pace.timed, sendMs + now() - idleSince);
    return run.results();
  }

  /** A worker's last chunk is usually done sooner than this thread could sleep and wake. */
  private async spinUntilOver(run: Run): Promise<void> {
    const started = now();
    while (!run.over && now() - started < LINGER_MS) await this.scheduler.poll();
    charge(now() - started);
  }

  private submit(job: Job, run: Run, gauge: Gauge): void {
    job.throwIfCancelled();
    gauge.of = run;
    // V8 makes a function literal that is assigned to a property old at once, and the arrays it
    // reaches would then outlive every young collection.
    job.interrupt = run.cancel.bind(run);
    this.scheduler.submit(run);
  }
}
