// A heavy operation is written once, as a plan: a generator of steps. `runInline` runs the steps
// on this thread, and the pool runs the same steps on workers.

/** A function that any thread can find by name and run on one chunk of a step. */
export interface Task<Args, Result> {
  readonly name: string;
  readonly run: (args: Args, chunk: number) => Result;
}

export interface StepOptions {
  /** How many chunks there are. It follows from the problem alone, never from the thread count. */
  readonly chunks: number;
  /**
   * How many nanoseconds all chunks take on one core, within a factor of three. A pool keeps chunks of over
   * 4 ms off the calling thread by it, and shares a short step best in 8 or more chunks of 10 µs or more.
   */
  readonly cost: number;
  /** What the job is doing, and how much of it (0 to 1) is done before and after this step. */
  readonly progress?: { readonly stage: string; readonly from: number; readonly to: number };
}

/** Chunks of one task, to run in any order. If several throw, the lowest chunk's error is raised. */
export interface Step extends StepOptions {
  readonly task: Task<unknown, unknown>;
  /** Plain data, NDArrays and typed arrays. Whatever a task writes must be on shared memory. */
  readonly args: unknown;
}

/** A pause for input, which only the pool can serve. */
export interface Wait {
  readonly promise: Promise<unknown>;
}

/** A driver resumes a plan with each step's outcome, or throws its failure (an abort too) into it. */
export type Plan<Result> = Generator<Step | Wait, Result, unknown>;

const tasks = new Map<string, Task<unknown, unknown>>();

/** Registers a task. Call it at the top level of a module, so that workers know it too. */
export function defineTask<Args, Result = void>(
  name: string,
  run: (args: Args, chunk: number) => Result,
): Task<Args, Result> {
  if (tasks.has(name)) throw new Error(`ndshare: two tasks are named ${name}`);
  const task = { name, run };
  tasks.set(name, task as Task<unknown, unknown>);
  return task;
}

export function taskNamed(name: string): Task<unknown, unknown> {
  const task = tasks.get(name);
  if (!task) throw new Error(`ndshare: no task is named ${name}`);
  return task;
}

/** Runs every chunk of a task, and gives their results in chunk order. */
export function* step<Args, Result>(
  task: Task<Args, Result>,
  args: Args,
  { chunks, cost, progress }: StepOptions,
): Plan<Result[]> {
  return (yield { task: task as Task<unknown, unknown>, args, chunks, cost, progress }) as Result[];
}

/** Runs `plan` as one stage of a job: its progress from 0 to 1 is the job's from `from` to `to`. */
export function* inStage<Result>(plan: Plan<Result>, stage: string, from: number, to: number): Plan<Result> {
  const scaled = (share: number): number => from + (to - from) * share;
  for (let state = plan.next(); ; ) {
    if (state.done) return state.value;
    const item = state.value;
    const own = 'progress' in item && item.progress;
    let outcome: unknown;
    try {
      outcome = yield own
        ? { ...item, progress: { stage, from: scaled(own.from), to: scaled(own.to) } }
        : item;
    } catch (error) {
      state = plan.throw(error);
      continue;
    }
    state = plan.next(outcome);
  }
}

const turnTask = defineTask('turn', (): void => {});

/** A step that only reports any `progress`. A pool may let the event loop turn there, and raises a cancellation there. */
export function turn(progress?: StepOptions['progress']): Plan<unknown> {
  return step(turnTask, undefined, { chunks: 1, cost: 0, progress });
}

/** About a millisecond's worth of JS values to make. */
const VALUES_A_TURN = 2 ** 14;

/** Work that only the calling thread can do: `count` items of about `values` JS values each. A pool pauses between some. */
export function* inTurns(count: number, values: number, visit: (item: number) => void): Plan<void> {
  const each = Math.ceil(VALUES_A_TURN / (values + 1));
  for (let item = 0; item < count; item++) {
    if (item > 0 && item % each === 0) yield* turn();
    visit(item);
  }
}

/** The steps of a value that takes none. */
export function* ready<T>(value: T): Plan<T> {
  yield* [];
  return value;
}

export function* wait<Result>(promise: Promise<Result>): Plan<Result> {
  return (yield { promise }) as Result;
}

let cancelCheck: (() => void) | undefined;

/** Installs the check that `checkpoint` runs. A worker's check throws once its job is cancelled. */
export function setCancelCheck(check: (() => void) | undefined): void {
  cancelCheck = check;
}

/** Lets a cancelled job leave a chunk that would otherwise run for more than about 20 ms. */
export function checkpoint(): void {
  cancelCheck?.();
}

function runStep({ task, args, chunks }: Step): unknown[] {
  const results: unknown[] = [];
  for (let chunk = 0; chunk < chunks; chunk++) results.push(task.run(args, chunk));
  return results;
}

export function runInline<Result>(plan: Plan<Result>): Result {
  for (let state = plan.next(); ; ) {
    if (state.done) return state.value;
    let results: unknown[];
    try {
      if ('promise' in state.value)
        throw new TypeError('ndshare: this input is read asynchronously; pass it to a pool');
      results = runStep(state.value);
    } catch (error) {
      state = plan.throw(error);
      continue;
    }
    state = plan.next(results);
  }
}
