import type {
  KmeansOptions,
  KmeansResult,
  KnnIndex,
  KnnOptions,
  KnnResult,
  MetricOptions,
  NDArray,
  PointsInput,
  RowSource,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

/** Neighbours and clustering, with the same arguments and bits as inline. */
export interface NeighborMethods {
  /**
   * `nd.knn` on all workers. The data and the queries may also be files from `openNpy`, which are streamed.
   *
   * @example
   * const { indices, distances } = await pool.knn(data, queries, { k: 5 });
   */
  knn(
    data: PointsInput | KnnIndex | RowSource,
    queries: PointsInput | RowSource | null,
    options?: KnnOptions & JobOptions,
  ): Promise<KnnResult>;
  /** `nd.knnIndex` on all workers. The index serves `nd.knn` and every pool. */
  knnIndex(data: PointsInput, options?: MetricOptions & JobOptions): Promise<KnnIndex>;
  /** `nd.cdist` on all workers. */
  cdist(a: PointsInput, b: PointsInput, options?: MetricOptions & JobOptions): Promise<NDArray<'float64'>>;
  /**
   * `nd.kmeans` on all workers. The points may also be a file from `openNpy`, which is streamed.
   *
   * @example
   * const { centroids, labels } = await pool.kmeans(points, { k: 8, seed: 1 });
   */
  kmeans(points: PointsInput | RowSource, options: KmeansOptions & JobOptions): Promise<KmeansResult>;
}
