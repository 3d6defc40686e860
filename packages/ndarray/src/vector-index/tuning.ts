// Sizes and thresholds of a VectorIndex. Those for partitions and recall decide which rows an approximate search
// finds, and none changes an exact result. Each is a budget, unless it says how it was measured.

/** When room runs out it doubles, but a large batch gets only this much beyond itself. Unused room takes no memory. */
export const BATCH_SPARE = 1 / 10;
export const LEAST_ROOM = 64;
/** Removed rows are dropped once they are this share of all, and this many. Until then searches pass over them. */
export const MOST_REMOVED_SHARE = 1 / 4;
export const FEWEST_DROPPED = 64;
/** A full partition grows by this share of its rows. */
export const RUN_GROWTH = 1 / 8;
/** The values that one chunk copies or codes. */
export const CHUNK_VALUES = 2 ** 18;
/** To sort a row by its partition. */
export const SORT_ROW_COST = 10;

/** By default there are this × √rows partitions, but none fewer rows than this on average. */
export const PARTITIONS_A_ROOT = 3;
export const FEWEST_PARTITION_ROWS = 32;
/** The rows that k-means sees for each partition, and its iterations. */
export const SAMPLE_ROWS_A_PARTITION = 48;
export const ITERATIONS = 8;

/** Codes of 8 and of 16 bits tell rows apart up to this many partition radii from their frame's centre. */
export const FRAME_REACH = { 8: 4, 16: 1024 };
export const MOST_FRAMES = 256;
export const SPREAD_ROWS = 64;

/** Recall is measured on this many rows, for at least this many neighbours, and on no more pairs than this. */
export const RECALL_ROWS = 1000;
export const RECALL_NEIGHBOURS = 32;
export const RECALL_PAIRS = 2 ** 22;
/** The queries of one block of that, and their ranks of partitions. */
export const RECALL_BLOCK_ROWS = 125;
export const RECALL_BLOCK_PAIRS = 2 ** 19;
/** Up to this many of a row's nearest count as its near copies, if they are within this share of the next one's gap. */
export const MOST_TWINS = 64;
export const TWIN_RATIO = 3 / 4;
/** It is measured again once this share of the rows have come or gone. */
export const STALE_SHARE = 1 / 10;

/** A subset that has more new rows than this codes all its rows again, on the pool if it is searched there. */
export const MOST_INLINE_ROWS = 1024;
