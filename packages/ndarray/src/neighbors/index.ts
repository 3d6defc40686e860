export type { Metric } from '../kernels/metrics.js';
export type { PointsInput } from '../rows/points.js';
export { cdist } from './cdist.js';
export { type KnnIndex, type KnnOptions, type KnnResult, knn, knnIndex, type MetricOptions } from './knn.js';
