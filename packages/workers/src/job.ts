// One call of a pool's method: its options, its progress and its cancellation.
import { type StepOptions, show } from '../../ndarray/src/internal.js';

/** How far a job has got. */
export interface Progress {
  /** What the job is doing. */
  readonly stage: string;
  /** How much of the whole job is done. It never falls, and is 1 in the last report only. */
  readonly fraction: number;
}

/** The options that every method of a pool takes. */
export interface JobOptions {
  /** Cancels the job, which rejects with the signal's reason once nothing writes any more. */
  signal?: AbortSignal;
  /** Called on this thread as the job advances. If it throws, the job is cancelled with that error. */
  onProgress?: (progress: Progress) => void;
}

const ALMOST_DONE = 0.999;

// One listener for each signal, since Node warns of a leak when many jobs each add their own.
const watchers = new WeakMap<AbortSignal, Set<Job>>();

function watch(signal: AbortSignal, job: Job): void {
  const jobs = watchers.get(signal) ?? new Set();
  if (!watchers.has(signal)) signal.addEventListener('abort', abortJobs);
  watchers.set(signal, jobs.add(job));
}

function unwatch(signal: AbortSignal, job: Job): void {
  const jobs = watchers.get(signal);
  if (!jobs?.delete(job) || jobs.size > 0) return;
  watchers.delete(signal);
  signal.removeEventListener('abort', abortJobs);
}

function abortJobs(this: AbortSignal): void {
  for (const job of watchers.get(this) ?? []) job.cancel(this.reason);
}

/** Parts the pool's options from the operation's own. Anything but an object is left for the plan to refuse. */
export function splitOptions(fn: string, options: unknown): [job: JobOptions, rest: unknown] {
  if (Object.prototype.toString.call(options) !== '[object Object]') return [{}, options];
  const { signal, onProgress, ...rest } = options as JobOptions;
  if (signal !== undefined && !(typeof signal?.addEventListener === 'function' && 'aborted' in signal))
    throw new TypeError(`${fn}: signal is ${show(signal)}; pass the signal of an AbortController`);
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw new TypeError(`${fn}: onProgress is ${show(onProgress)}; pass a function`);
  return [{ signal, onProgress }, rest];
}

/** A plan lists the options that it knows when it meets another. This adds the pool's own to that list. */
export function listJobOptions(fn: string, error: unknown): void {
  if (error instanceof TypeError && error.message.startsWith(`${fn}: unknown option`))
    error.message += ', signal, onProgress';
}

export class Job {
  cancelled: { readonly reason: unknown } | undefined;
  /** Stops whatever the job is waiting for. */
  interrupt: ((reason: unknown) => void) | undefined;
  private last: Progress;

  constructor(
    readonly name: string,
    readonly options: JobOptions,
  ) {
    this.last = { stage: name, fraction: -1 };
    if (options.signal?.aborted) this.cancel(options.signal.reason);
    else if (options.signal) watch(options.signal, this);
  }

  cancel(reason: unknown): void {
    if (this.cancelled) return;
    this.cancelled = { reason };
    this.interrupt?.(reason);
  }

  throwIfCancelled(): void {
    if (this.cancelled) throw this.cancelled.reason;
  }

  /** Reports that `part` (0 to 1) of a step is done. */
  advance(progress: StepOptions['progress'], part: number): void {
    if (!progress || !this.options.onProgress) return;
    const { stage, from, to } = progress;
    const reached = Math.min(from + (to - from) * part, ALMOST_DONE) || 0;
    const fraction = Math.max(reached, this.last.fraction, 0);
    if (fraction > this.last.fraction || stage !== this.last.stage) this.report({ stage, fraction });
  }

  complete(): void {
    this.throwIfCancelled();
    this.options.onProgress?.({ stage: this.last.stage, fraction: 1 });
  }

  dispose(): void {
    if (this.options.signal) unwatch(this.options.signal, this);
  }

  private report(progress: Progress): void {
    this.last = progress;
    try {
      if (!this.cancelled) this.options.onProgress?.({ ...progress });
    } catch (error) {
      this.cancel(error);
    }
  }
}
