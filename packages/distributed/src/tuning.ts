// Sizes and times of a fleet. They are budgets, chosen and not measured, and none changes a result.

/** The default of both `timeout` options. */
export const TIMEOUT_MS = 5000;
export const TIMEOUT_RANGE = [100, 2 ** 31 - 1] as const;
/** A caller looks at its queues this many times within its timeout, and at least this often. */
export const CHECKS_PER_TIMEOUT = 10;
export const CHECK_MS = 250;
export const RECONNECT_MS = 200;
/** A worker sits idle for this share of the timeout before it is given a shard that another holds. */
export const IDLE_SHARE = 0.2;
/** How long a caller waits for a busy worker to say which shards it holds. */
export const SURVEY_MS = 1000;

/** BullMQ tries a job so often if a disk fails it, and so often more if its worker dies. */
export const ATTEMPTS = 3;
export const MOST_STALLS = 3;
/** A job that Redis has lost is added again so often. */
export const MOST_LOSSES = 5;
/** A run's arrays outlive a dead caller by this, and a named run's progress by this. */
export const LEASE_MS = 60_000;
export const SAVED_MS = 7 * 24 * 3600_000;

/** Redis serves one command at a time, and a value of this size holds the others up for about a millisecond. */
export const PIECE_BYTES = 2 ** 20;
export const MAX_ARRAY_BYTES = 2 ** 31;
export const SHARDS_DESCRIBED_AT_ONCE = 256;

/** A shard is loaded in reads of this size, between which the worker renews its lock. */
export const LOAD_BYTES = 16 * 2 ** 20;
/** Labels may exceed a worker's byte limit by this: without them a streamed shard is read twice an iteration. */
export const SPARE_LABEL_BYTES = 64 * 2 ** 20;
/** So may what it has evicted. Beyond this it is collected at once, which restarts the pool's threads. */
export const GARBAGE_BYTES = 96 * 2 ** 20;
