export type { Metric } from '../kernels/metrics.js';
export type { PointsInput } from '../rows/points.js';
export { cdist } from './cdist.js';
export { type KnnOptions, type KnnResult, knn } from './knn.js';
export { type KnnIndex, knnIndex, type MetricOptions } from './knn-index.js';
export type { RadiusResult } from './pair-lists.js';
export { type RadiusOptions, radiusNeighbors } from './radius.js';
