import type {
  ArrayInput,
  KmeansOptions,
  KmeansResult,
  KnnIndex,
  KnnOptions,
  KnnResult,
  LinalgDType,
  MetricOptions,
  NDArray,
  NearestIds,
  NearestOptions,
  PcaModel,
  PcaOptions,
  PcaResult,
  PointsInput,
  RadiusOptions,
  RadiusResult,
  RowSource,
  SilhouetteOptions,
  TrainOptions,
  VectorIndex,
  WithinIds,
  WithinOptions,
} from '../../../ndarray/src/internal.js';
import type { JobOptions } from '../job.js';

/** Neighbours and clustering, with the same arguments and bits as inline. */
export interface NeighborMethods {
  /**
   * `nd.knn` on all workers. The data and the queries may also be files from `openNpy`, which are streamed.
   * Single queries to a `knnIndex` that are under way together share a pass.
   *
   * @example
   * const { indices, distances } = await pool.knn(data, queries, { k: 5 });
   */
  knn(
    data: PointsInput | KnnIndex | RowSource,
    queries: PointsInput | RowSource | null,
    options?: KnnOptions & JobOptions,
  ): Promise<KnnResult>;
  /** `nd.radiusNeighbors` on all workers. It streams files as `knn` does. */
  radiusNeighbors(
    data: PointsInput | KnnIndex | RowSource,
    queries: PointsInput | RowSource | null,
    options: RadiusOptions & JobOptions,
  ): Promise<RadiusResult>;
  /**
   * `index.search` on all workers. It sees the index as it is at the call, so the index may change meanwhile.
   * Single queries that are under way together share a pass.
   *
   * @example
   * const { ids, distances } = await pool.search(index, query, { k: 10 });
   */
  search(index: VectorIndex, queries: PointsInput, options: WithinOptions & JobOptions): Promise<WithinIds>;
  search(
    index: VectorIndex,
    queries: PointsInput,
    options?: NearestOptions & JobOptions,
  ): Promise<NearestIds>;
  /** `index.train` on all workers. The index may be searched and changed meanwhile. Cancelled before its end, it changes nothing. */
  train(index: VectorIndex, options?: TrainOptions & JobOptions): Promise<void>;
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
  /**
   * `nd.silhouette` on all workers.
   *
   * @example
   * const score = await pool.silhouette(points, labels, { sample: 10_000 });
   */
  silhouette(
    points: PointsInput,
    labels: ArrayInput,
    options?: SilhouetteOptions & JobOptions,
  ): Promise<number>;
  /**
   * `nd.pca` on all workers.
   *
   * @example
   * const model = await pool.pca(points, { components: 50 });
   */
  pca<T extends ArrayInput>(points: T, options?: PcaOptions & JobOptions): Promise<PcaResult<LinalgDType<T>>>;
  /** `nd.pcaTransform` on all workers. */
  pcaTransform<T extends ArrayInput, C extends ArrayInput>(
    points: T,
    model: PcaModel<C>,
    options?: JobOptions,
  ): Promise<NDArray<LinalgDType<T, C>>>;
}
