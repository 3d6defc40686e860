// Runs one step of a job: on the calling thread, on workers, or on both.

import { kernelSides, type Step, type StepOptions } from '../../ndarray/src/internal.js';
import { charge, pause } from './budget.js';
import { now, spin, Timer } from './clock.js';
import type { Job } from './job.js';
import { Pace } from './pace.js';
import { Placement, widthOf } from './placement.js';
import type { PackedStep } from './protocol.js';
import { Run } from './run.js';
import type { Scheduler } from './scheduler.js';
import { CLAIMS_PER_SHORT_STEP, LINGER_MS, PROGRESS_MS, SHORT_MS } from './tuning.js';
import { History } from './user/history.js';
import { pack } from './wire.js';

/** A step of a user kernel. It always goes to the workers, which can be stopped. */
export interface UserStep extends Pick<StepOptions, 'progress'> {
  readonly work: PackedStep;
  /** The same for steps that run one kernel over as many items, and so may take as long. */
  readonly key: string;
}

/** What tells how far the step under way has got. */
interface Gauge {
  of: { readonly fractionDone: number };
}

export class Steps {
  private readonly placement: Placement;
  private readonly history = new History();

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

  private async user(job: Job, { work, key }: UserStep, gauge: Gauge): Promise<unknown[]> {
    const { placement, scheduler, history } = this;
    const { chunks } = work;
    if (chunks === 0) return [];
    const expectedMs = history.expectedMs(key);
    const short = expectedMs < SHORT_MS;
    const claim = short ? Math.ceil(chunks / (CLAIMS_PER_SHORT_STEP * scheduler.size)) : 1;
    const width = placement.spinWidth(expectedMs);
    if (width > 0) for (let turn = pause(); turn; turn = pause()) await turn;
    const began = now();
    const run = new Run({ ...work, short, maxClaim: Math.max(work.maxClaim, claim) }, width || chunks);
    run.linger = width > 0;
    this.submit(job, run, gauge);
    if (width > 0) {
      await this.spinUntilOver(run);
      placement.noteSpin(run.over);
      if (!run.over) this.widen(run, chunks);
    }
    await run.ended;
    if (width === 0) placement.noteSleep(now() - began);
    const results = run.results();
    history.note(key, run.workerMs);
    return results;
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
    const { placement } = this;
    const { task, args, chunks } = step;
    const left = chunks - first;
    const began = now();
    const packed = pack(args, `${job.name}: args`);
    const work = { name: task.name, args: packed, sides: kernelSides, chunks, maxClaim: 1 };
    let here = placement.takesPart(pace, left);
    const run = new Run(work, here ? placement.helpers(pace, left) : widthOf(pace, left), first);
    run.linger = here;
    this.submit(job, run, gauge);
    const sendMs = now() - began;
    while (run.unclaimed > 0) {
      if (!here) {
        await run.leftToWorkers();
        here = run.handedBack;
        continue;
      }
      const turn = pause();
      if (turn) await turn;
      else if (run.handedBack || placement.takesPart(pace, run.unclaimed)) {
        pace.resume();
        run.runHere((chunk) => task.run(args, chunk));
        placement.noteChunks(pace, 1, run.unclaimed);
      } else {
        here = false;
        this.widen(run, widthOf(pace, run.unclaimed));
      }
    }
    const idleSince = now();
    if (here) await this.spinUntilOver(run);
    await run.ended;
    if (here) placement.noteHelp(pace, chunks - pace.timed, sendMs + now() - idleSince);
    return run.results();
  }

  /** Leaves the rest of a step to as many as `width` workers. */
  private widen(run: Run, width: number): void {
    run.linger = false;
    run.width = Math.max(run.width, width);
    this.scheduler.dispatch();
  }

  /** A worker's last chunk is usually done sooner than this thread could sleep and wake. */
  private async spinUntilOver(run: Run): Promise<void> {
    const started = now();
    const poll = (): Promise<void> | undefined => this.scheduler.poll();
    // An outcome that has been read may not have been counted yet.
    await null;
    while (!run.over && now() - started < LINGER_MS) await spin(poll, started + LINGER_MS);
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
