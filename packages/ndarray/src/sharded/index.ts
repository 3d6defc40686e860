// Searches and k-means over shards that are elsewhere, and what the code that reaches them needs beside those.

export { checkDType, DTYPES } from '../core/dtype.js';
export { isContiguous } from '../core/layout.js';
export { READ_ROWS } from '../core/row-source.js';
export { checkMatrixShape, MAX_ROWS, rowRange } from '../rows/matrix.js';
export { ANSWERS } from './answers.js';
export { checkArray, type ShardCalls, type ShardMemory, type Shards } from './contract.js';
export { type Journal, shardedKmeansPlan, toShardedKmeans } from './kmeans.js';
export { shardedKnnPlan, toShardedKnn } from './knn.js';
export type { LloydState } from './lloyd.js';
