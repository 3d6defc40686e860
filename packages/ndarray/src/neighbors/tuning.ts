// Sizes, thresholds and costs of the searches. They affect time and memory, never a result. Costs are
// nanoseconds on one core. A budget was chosen, not measured.

/** A scan's cost for a query at each doubling of the rows, for each neighbour, and for starting a chunk. */
export const SCAN_QUERY_COST = 80;
export const SCAN_NEIGHBOUR_COST = 40;
export const CHUNK_COST = 2e4;
/** To read a byte of prepared codes, from memory. */
export const CODE_BYTE_COST = 0.05;
/** To note and later drop a hit that a tighter limit would have spared. */
export const HIT_COST = 12;
/** To keep and measure a candidate, besides its columns. */
export const CANDIDATE_COST = 20;

/** The widest integer tile, and a number of queries that fills whole tiles on every back end. */
export const TILE = 64;
export const QUERY_STEP = 12;
/** A block of queries whose codes stay in the second-level cache beside a block of targets. */
export const MOST_QUERIES = 384;
/** With fewer columns, 8-bit codes save little and tell too few rows apart. */
export const FEWEST_NARROW_COLUMNS = 8;
/** On Gaussian rows, 8-bit codes leave about this × √columns more candidates for each neighbour. */
export const SURPLUS_SHARE = 0.03;
/** Codes twice as coarse cost 4 to 14 times as much in candidates, on GloVe, Fashion-MNIST and sentences. */
export const SURPLUS_POWER = 3;
/** To fetch and measure a byte of a candidate. */
export const ROW_BYTE_COST = 0.035;
/** Quantising afresh costs about as much as the exact tile does for this many queries. */
export const REQUANTISE_QUERIES = 12;
/** Budgets for the neighbours of one block of queries, and of all shards. */
export const BLOCK_NEIGHBOURS = 2 ** 15;
export const SHARD_NEIGHBOURS = 2 ** 21;
/** The numbers of chunks that are considered, and the share of a chunk's time that threads idle for at the end. */
export const CHUNKS_A_THREAD = [1, 2, 4, 8, 16];
export const IDLE_SHARE = 0.3;
/** A file's shards are each checked for rows too close to measure, so they are cut for this many threads in any pool. */
export const FILE_THREADS = 8;
/** A budget: no chunk is so long that it holds up other jobs. */
export const LONGEST_CHUNK = 2.5e8;
/** Budgets: the candidates that may wait for each neighbour, and for each query besides; more where upper bounds prune none. */
export const CANDIDATES_A_NEIGHBOUR = 8;
export const SPARE_CANDIDATES = 256;
export const UNRANKED_CANDIDATES = 1024;
/** A budget for a huge k: the candidates that may wait beyond two for each neighbour. */
export const MOST_EXTRA_CANDIDATES = 2 ** 18;
/** The first rows always give many candidates, so a filter is judged as if it had seen this many more. */
export const GRACE_ROWS = 512;
/** A guessed limit allows this many standard deviations, so that about one query in 5,000 is searched twice. */
export const GUESS_DEVIATIONS = 3.5;
/** Wider codes get this many rows to show that they rule out more. */
export const TRIAL_ROWS = 64 * TILE;

/** On Fashion-MNIST a query measures about 120 rows at a fifth of the columns, 65 at a quarter and 40 at a third. */
export const AXES_SHARE = 1 / 4;
export const MOST_AXES = 256;
export const FEWEST_PROJECTED_COLUMNS = 96;
export const SAMPLE_ROWS_AN_AXIS = 8;
/** Axes that keep less of the variance leave too many candidates. */
export const LEAST_VARIANCE = 0.75;

/** Wider boxes rule out nothing, and a tree of even a few rows takes kilobytes for each column. */
export const MOST_TREE_COLUMNS = 64;
/** Budgets: a tree that is not kept takes no more than the data and this; so much work makes a chunk of walks. */
export const SPARE_TREE_BYTES = 40 * 2 ** 20;
export const WALK_CHUNK_COST = 2e6;
/** Queries are sorted, this many bytes of tree at a time, when they are many and the data outgrows the cache. */
export const SORTED_BYTES = 16 * 2 ** 20;
export const SORT_FROM_ROWS = 2 ** 16;
export const SORT_FROM_QUERIES = 2 ** 11;
/** A bucket of about this many rows stays in the second-level cache, and is known by this many sampled ones. */
export const BUCKET_ROWS = 16384;
export const BUCKET_SAMPLES = 32;
export const MOST_SAMPLES = 2 ** 15;
/** The most rows in a leaf, for the JS walk and for a kernel's. */
export const LEAF_ROWS = 32;
export const VECTOR_LEAF_ROWS = 64;
/** A budget for the neighbours of one batch of walks, which stay in the second-level cache. */
export const WALK_NEIGHBOURS = 2 ** 13;

/** Within a radius: the rows that a query's first walk has room for, and a budget for those of one call. */
export const FIRST_RADIUS_RANK = 64;
export const RADIUS_WALK_PAIRS = 2 ** 15;
/** Budgets for the pieces in which a chunk keeps pairs, and the pairs that one chunk sorts. */
export const FIRST_PIECE_PAIRS = 64;
export const MOST_PIECE_PAIRS = 2 ** 16;
export const SORTED_PAIRS = 2 ** 15;
/** To put a pair in its place, and to sort it. */
export const PLACE_PAIR_COST = 6;
export const SORT_PAIR_COST = 25;
/** A search for a radius, or of an index, is planned as if for this many neighbours. */
export const PLANNED_NEIGHBOURS = 10;

/** To visit a partition for one query, besides its rows. */
export const VISIT_COST = 30;
/** A shorter search of partitions stays whole. Measured: one of 100 µs took 180 µs in two shards. */
export const LEAST_SHARED_COST = 4e5;
/** A budget: the visits of one call, between two looks for a cancellation. */
export const VISITS_A_CALL = 256;
/** A budget for the probes of one block of queries. */
export const BLOCK_PROBES = 2 ** 18;

/** Each batch of sparse queries reads the whole index once, which this many make up for. Its shortlists' budget. */
export const SPARSE_BATCH_QUERIES = 256;
export const SPARSE_BATCH_CANDIDATES = 2 ** 16;

/** `cdist`: each entry of two sparse rows that are merged; and the budget of a chunk, in rows and in cost. */
export const MERGE_COST = 2.5;
export const CDIST_CHUNK_ROWS = 128;
export const CDIST_CHUNK_COST = 1e6;
