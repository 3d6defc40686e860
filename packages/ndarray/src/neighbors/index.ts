export type { Metric } from '../kernels/distance-contract.js';
export { cdist } from './cdist.js';
export { type KnnIndex, type KnnOptions, type KnnResult, knn, knnIndex, type MetricOptions } from './knn.js';
export type { PointsInput } from './searcher.js';
