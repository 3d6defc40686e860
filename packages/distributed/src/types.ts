/// <reference lib="esnext.disposable" preserve="true" />
// The public types. None may name BullMQ or its client, which need not be installed.
import type { KmeansOptions, Metric, NDArray, PointsInput } from '../../ndarray/src/index.js';
import type { JobOptions } from '../../workers/src/index.js';

/** Certificates for a `rediss://` URL, as PEM text. */
export interface TlsOptions {
  /** The authority that signed Redis's certificate, if Node does not know it. */
  ca?: string | Uint8Array;
  /** The client's certificate, if Redis asks for one. */
  cert?: string | Uint8Array;
  /** The key of `cert`. */
  key?: string | Uint8Array;
}

/** Options of `connect`. */
export interface ConnectOptions {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  redis: string;
  /** Certificates, for TLS. */
  tls?: TlsOptions;
  /** How many milliseconds a call goes without Redis, or without any worker, before it rejects. The default is 5,000. */
  timeout?: number;
}

/** Options of `fleet.knn`. */
export interface FleetKnnOptions extends JobOptions {
  /** How many neighbours to find for each query. The default is 1. It may exceed the rows of a shard. */
  k?: number;
  /** How distance is measured. The default is 'euclidean'. */
  metric?: Metric;
}

/** Each query's neighbours in one row, nearest first, with ties going to the lowest index. */
export interface FleetKnnResult {
  /** Rows, counted on from shard to shard, of shape [queries, k]. They are float64, as they may pass 2³¹. */
  indices: NDArray<'float64'>;
  /** Their distances, of shape [queries, k]. */
  distances: NDArray<'float64'>;
}

/** Options of `fleet.kmeans`. */
export interface FleetKmeansOptions
  extends Pick<KmeansOptions, 'k' | 'seed' | 'maxIterations' | 'tolerance'>,
    JobOptions {
  /** Where to start: 'k-means||' (the default), or centroids of shape [k, columns]. */
  init?: 'k-means||' | PointsInput;
  /** A folder inside the workers' data folder. Each shard's labels are written there, under the shard's own path. */
  labels?: string;
  /** Saves the run in Redis after each iteration. If it does not finish, the same call goes on from there. */
  name?: string;
}

/** A clustering of all shards. */
export interface FleetKmeansResult {
  /** The centres, of shape [k, columns]. */
  centroids: NDArray<'float64'>;
  /** The sum of the points' squared distances to their centroids. */
  inertia: number;
  /** How many iterations it took, those before a resumption included. */
  iterations: number;
  /** False if `maxIterations` ended it. */
  converged: boolean;
}

/** The workers on one Redis. Shards are paths of .npy files inside their data folder. Methods reject rather than throw. */
export interface Fleet extends AsyncDisposable {
  /**
   * The exact `k` nearest rows of all shards for each query, with the bits that `knn` gives on the shards joined.
   *
   * @example
   * const { indices, distances } = await fleet.knn(['0.npy', '1.npy'], queries, { k: 10 });
   */
  knn(shards: readonly string[], queries: PointsInput, options?: FleetKnnOptions): Promise<FleetKnnResult>;
  /**
   * Clusters the rows of all shards by Lloyd's algorithm, with the same bits for any number of workers.
   *
   * @example
   * const { centroids } = await fleet.kmeans(['0.npy', '1.npy'], { k: 100, labels: 'labels' });
   */
  kmeans(shards: readonly string[], options: FleetKmeansOptions): Promise<FleetKmeansResult>;
  /**
   * Refuses new calls, waits for those under way, and disconnects. With `force`, the calls under way are
   * cancelled. An open fleet keeps the process alive.
   */
  close(options?: { force?: boolean }): Promise<void>;
}
