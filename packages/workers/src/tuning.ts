// The pool's tuning. No result depends on it. Each value is a budget, unless it says what it is derived from.

/** The calling thread's work in one turn of the event loop. */
export const BUDGET_MS = 3;
/**
 * The least work for each thread of a step. On two Zen 5 cores, with 15 arrays as arguments, a worker began
 * 30 µs after the step. A second thread lost a little at 0.1 ms, and gained a tenth or more at 0.15 ms.
 */
export const SHARE_MS = 0.06;
/** The factor by which a plan's cost may be off without harm. */
export const COST_ERROR = 3;
/** The part of the calling thread's work that helpers may lose. */
export const LOSS_SHARE = 0.1;
/** The most of their gains and losses that is remembered. The gains outlast a few pauses of a thread. */
export const MAX_CREDIT_MS = 20;
export const MAX_DEBT_MS = 3;
/** Helpers resume with enough credit for several steps, since the first must wake them. */
export const RESUME_CREDIT_MS = 2;
/** Chunks this short run together: a look at the clock and the decision after it took 0.3 µs. */
export const STRIDE_MS = 0.025;
/** A step with less left than this is short: the calling thread takes the place of one of its workers. */
export const SHORT_MS = 20;
/** The longest chunk for the calling thread. */
export const CHUNK_MS = 4;
/** The same while the pool has no thread. Times `COST_ERROR`, it is still under a stall of 50 ms. */
export const COLD_CHUNK_MS = 12;
/** No timing counts for more, so that one pause of the process does not send a cheap step to a new thread. */
export const OUTLIER_MS = 20;
/**
 * Work that more threads could have shared starts them once it comes to this. The first start took 15 to 22 ms
 * of the calling thread, mostly to load Piscina, which is then at most 15% of the work.
 */
export const START_MS = 150;
/** From this much they start after `LULL_MS`, so that a script which ends sooner pays nothing. */
export const LATE_START_MS = 20;
/** How long a worker spins for a short step's successor, and the calling thread for a worker's last chunk. */
export const LINGER_MS = 1;
/** What it saves a step that neither thread sleeps: an empty one took 0.04 ms in place of 0.14. */
export const WAKE_MS = 0.1;
/** How many user kernels' steps a pool remembers the times of. */
export const KEPT_TIMINGS = 256;
export const PROGRESS_MS = 50;

/** How long a turn lasts while other steps wait: long enough to dwarf the cost of a new turn. */
export const SLICE_MS = 5;
/** Claims grow until they take this long. */
export const CLAIM_MS = 1;
export const CLAIM_GROWTH = 4;
/** A claim covers at most this many chunks, and this part of one worker's share. */
export const MAX_CLAIM = 65536;
export const CLAIMS_PER_WORKER = 128;
/** The same for a step that was short before, where claims cost more than an uneven end does. */
export const CLAIMS_PER_SHORT_STEP = 8;

/** How long a worker may ignore a stop before it is ended. Built-ins reach a checkpoint in 20 ms. */
export const BUILT_IN_GRACE_MS = 60;
export const USER_GRACE_MS = 500;
/** Workers are told to let go of the buffers they were sent after this long a lull, or this long without one. */
export const LULL_MS = 250;
export const HOLD_MS = 5000;

/** The most single queries in one pass. A few hundred already read the codes for next to nothing each. */
export const MOST_BATCHED = 1024;
/** A pass starts once no call has joined for this many microtasks: enough for callers that were woken together. */
export const QUIET_MICROTASKS = 16;
