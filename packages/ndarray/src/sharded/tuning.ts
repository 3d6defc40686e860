// Budgets and limits for shards. None changes a result.

/** The queries of one request and their neighbours in one shard take about this much. */
export const BATCH_BYTES = 32 * 2 ** 20;
/** An answer's arrays stay within 2 GiB: the neighbours of its queries, and the values of its centroids. */
export const MAX_NEIGHBOURS = 2 ** 28;
export const MAX_CENTROID_VALUES = 2 ** 26;
/** Neighbours or sums that one chunk merges, which takes about 0.2 ms. */
export const MERGE_CHUNK_VALUES = 2 ** 16;
