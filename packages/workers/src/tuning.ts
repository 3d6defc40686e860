// The pool's tuning. No result depends on it. Each value is a budget, unless it says what it is derived from.

/** The calling thread's work in one turn of the event loop. */
export const BUDGET_MS = 3;
/** About what a fork and join costs, so the least work that is worth a worker. */
export const WORKER_NS = 100_000;
/** The most that a step may cost and still run on the calling thread, when workers would not be faster. */
export const STALL_NS = 2_000_000;
/** Steps that workers could have shared start them, once they have cost about as much as the start. */
export const START_NS = 50_000_000;
/** A step that runs this long on the calling thread was costlier than it said, and moves to the workers. */
export const OVERRUN_MS = 30;
/** No chunk counts for more, so that one pause of the process is no overrun. */
export const CHUNK_MS = 10;
export const PROGRESS_MS = 50;

/** How long a turn lasts while other steps wait: long enough to dwarf the cost of a new turn. */
export const SLICE_MS = 5;
/** Claims grow until they take this long. */
export const CLAIM_MS = 1;
export const CLAIM_GROWTH = 4;
/** A claim covers at most this many chunks, and this part of one worker's share. */
export const MAX_CLAIM = 65536;
export const CLAIMS_PER_WORKER = 128;

/** How long a worker may ignore a stop before it is ended. Built-ins reach a checkpoint in 20 ms. */
export const BUILT_IN_GRACE_MS = 60;
export const USER_GRACE_MS = 500;
/** Workers are told to let go of the buffers they were sent after this long a lull, or this long without one. */
export const LULL_MS = 250;
export const HOLD_MS = 5000;
