export type { Id, Ids } from './ids.js';
export type { NearestIds, NearestOptions, WithinIds, WithinOptions } from './query.js';
export type { IndexDType } from './store.js';
export type { Subset } from './subset.js';
export type { TrainOptions } from './train.js';
export { type AddOptions, VectorIndex, type VectorIndexOptions } from './vector-index.js';
