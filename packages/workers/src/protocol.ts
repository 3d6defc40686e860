// What the calling thread and a worker say to each other.
import type { Sides } from '../../ndarray/src/internal.js';
import type { ErrorRecord } from './errors.js';
import type { Parcel } from './wire.js';

/** The cells of the shared Int32Array that steers one step. */
export const Cell = {
  /** How many chunks are claimed. Workers take theirs from the bottom, and the calling thread from the top. */
  claimed: 0,
  /** How many chunks are finished. */
  done: 1,
  /** A `Signal`. */
  signal: 2,
  /** Non-zero while other steps wait for a worker. */
  crowded: 3,
  /** Non-zero while the calling thread stays awake for the step, and so may have another step at once. */
  linger: 4,
  /** The lowest chunk that no worker has taken. */
  bottom: 5,
} as const;
export const CELLS = 6;

/** The cells of the shared Int32Array that belongs to one thread. */
export const Flag = {
  /** Set by the worker as it begins each turn. */
  begun: 0,
  /** Set after each message to the worker, and each outcome from it. To spin on a port would hold its lock. */
  sent: 1,
  answered: 2,
} as const;
export const FLAGS = 3;

export const Signal = {
  run: 0,
  /** A chunk failed. Those under way still finish, so that the lowest failure is found. */
  drain: 1,
  /** Leave at the next checkpoint. */
  cancel: 2,
} as const;

export type UserCode = { readonly source: string } | { readonly url: string; readonly name: string };

/** A user kernel with its `args`. `fn` names the method in errors. */
export interface UserCall {
  readonly fn: string;
  readonly code: UserCode;
  readonly args: Parcel;
}

/** Chunks for workers to claim. */
export interface PackedStep {
  /** The name of a built-in task, or of a way to run a user kernel. */
  readonly name: string;
  readonly user?: UserCall;
  /** The kernels that a built-in must run on. */
  readonly sides?: Sides;
  readonly args: Parcel;
  readonly chunks: number;
  /** How many neighbouring chunks a worker may claim at once while they prove quick. */
  readonly maxClaim: number;
  /** Whether one call of the runner takes a whole claim. Such chunks give no values. */
  readonly merged?: boolean;
  /** Whether a user kernel's step is expected to be short. It then travels as the built-ins' do. */
  readonly short?: boolean;
}

/** One worker's turn at a step: it claims chunks until none is left or it must give way. */
export interface Turn extends PackedStep {
  readonly control: Int32Array;
}

export interface Failure {
  readonly chunk: number;
  readonly error: ErrorRecord;
}

export interface Outcome {
  /** How many chunks the turn finished. */
  finished: number;
  /** How long they took. */
  ms: number;
  /** Each chunk that gave a value, and that value: a primitive, or else a parcel. */
  readonly chunks: number[];
  readonly values: unknown[];
  failure?: Failure;
  /** The worker claimed nothing, since it cannot run the calling thread's kernels. */
  unfit?: boolean;
}

/**
 * Limits on each worker's JS heap and stack, as for Node's `Worker`. Arrays do not count towards them. One large
 * allocation past a limit aborts the whole process, and `--max-old-space-size` overrides the first.
 */
export interface ResourceLimits {
  maxOldGenerationSizeMb?: number;
  maxYoungGenerationSizeMb?: number;
  stackSizeMb?: number;
}

/** Runs the chunks from `first` up to `end`. What it gives is the value of chunk `first`. */
export type Runner = (first: number, end: number) => unknown;

/** One worker thread, for one life, as the scheduler sees it. */
export interface Thread {
  /** Resolves, with the reason, once the thread runs no more code. */
  readonly ended: Promise<Error>;
  /** False from the moment the thread is known to be ending. */
  readonly alive: boolean;
  start(): Promise<void>;
  /** If the thread dies, this rejects only after its last write. */
  take(turn: Turn): Promise<Outcome>;
  /** Whether the outcome of a built-in or a short step has just come. If so `take` resolves, with no turn of the event loop. */
  poll(): boolean;
  release(): Promise<void>;
  stop(): void;
}
