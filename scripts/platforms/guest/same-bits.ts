// Digests of searches and k-means, which must be the same everywhere: node same-bits.js REPORT
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { supportedIsas } from '../../../packages/ndarray/src/kernels/native/addon.js';

export interface BitsReport {
  readonly node: string;
  readonly backend: nd.Backend;
  readonly isas: string[];
  readonly digests: Record<string, string>;
}

const [reportFile] = process.argv.slice(2);
const METRICS = ['euclidean', 'sqeuclidean', 'cosine', 'manhattan', 'dot'] as const;
const digests: Record<string, string> = {};

function record(name: string, result: object): void {
  const hash = createHash('sha256');
  for (const part of nd.isNDArray(result) ? [result] : Object.values(result)) {
    // JSON keeps every bit of a finite number but the sign of zero.
    hash.update(nd.isNDArray(part) ? part.copy().data : JSON.stringify(part));
  }
  digests[name] = hash.digest('hex');
  console.log(name, digests[name]);
}

/** Rows round 16 centres, from 0 to 255. They take no logarithm or cosine, whose last bit may vary. */
function points(rows: number, cols: number, seed: number, dtype: nd.DType = 'float32'): nd.NDArray {
  const centres = nd.rng(cols).random([16, cols]).multiply(155);
  const noise = nd.rng(seed).random([rows / 16, 16, cols]);
  return noise.multiply(100).add(centres).reshape([rows, cols]).astype(dtype);
}

function sparse(rows: number, seed: number): nd.CsrMatrix {
  const values = nd.rng(seed).random([rows, 200]);
  return nd.csrFromDense(nd.where(values.less(0.06), values, 0));
}

/** A radius within which the first query has 20 rows. */
const radiusOf = (data: nd.PointsInput, queries: nd.PointsInput, metric: nd.Metric): number =>
  nd.knn(data, queries, { k: 20, metric }).distances.get(0, -1);

for (const dtype of ['float32', 'float64', 'uint8'] as const) {
  const [data, queries] = [points(1600, 37, 1, dtype), points(32, 37, 2, dtype)];
  for (const metric of METRICS) {
    record(`knn, ${dtype}, ${metric}`, nd.knn(data, queries, { k: 5, metric }));
    record(`cdist, ${dtype}, ${metric}`, nd.cdist(data.slice(':101'), queries, { metric }));
  }
}

// Codes of 8 bits pay on many rows and for a small k. A scan of few columns, or for a large k, takes 16.
const [data, queries] = [points(12_000, 70, 3), points(48, 70, 4)];
const [flat, flatQueries] = [points(4000, 3, 5, 'float64'), points(800, 3, 6, 'float64')];
const [few, fewQueries] = [sparse(800, 7), sparse(24, 8)];
for (const metric of ['euclidean', 'cosine', 'dot'] as const) {
  record(`knn, 8-bit scan, ${metric}`, nd.knn(data, queries, { k: 2, metric }));
}
record('knn, 16-bit scan', nd.knn(points(4000, 6, 9), points(16, 6, 10), { k: 10 }));
record('knn, large k', nd.knn(data.slice(':3000'), queries.slice(':16'), { k: 400 }));
record('knn, one query', nd.knn(data, queries.slice(':1'), { k: 10 }));
record('knn, own rows', nd.knn(data.slice(':400'), null, { k: 3 }));
record('knn, tree, own rows', nd.knn(flat, null, { k: 3 }));
for (const share of [0.05, 0.9]) {
  const where = nd.rng(11).random([4000]).less(share);
  record(`knn, where ${share}`, nd.knn(data.slice(':4000'), queries, { k: 4, where }));
}
for (const metric of METRICS) {
  record(
    `knn, few columns, ${metric}`,
    nd.knn(nd.knnIndex(flat, { metric }), flatQueries.slice(':99'), { k: 6, metric }),
  );
  record(`knn, sparse, ${metric}`, nd.knn(few, fewQueries, { k: 5, metric }));
}
for (const [name, rows, wanted, metric] of [
  ['scan', data.slice(':4000'), queries, 'euclidean'],
  ['tree', flat, flatQueries, 'manhattan'],
  ['sparse', few, fewQueries, 'cosine'],
] as const) {
  const radius = radiusOf(rows, wanted, metric);
  record(`radiusNeighbors, ${name}`, nd.radiusNeighbors(rows, wanted, { radius, metric }));
}

for (const [rows, cols, k] of [
  [4000, 2, 5],
  [4000, 3, 150],
  [1600, 48, 6],
  [1600, 40, 130],
]) {
  const cloud = points(rows, cols, 12);
  for (const init of ['k-means++', 'k-means||', 'random', cloud.slice(`:${k}`)] as const) {
    const name = `kmeans, ${cols} columns, k = ${k}, ${typeof init === 'string' ? init : 'given centroids'}`;
    record(name, nd.kmeans(cloud, { k, init, seed: 1, maxIterations: 4 }));
  }
}
record('kmeans, sparse', nd.kmeans(few, { k: 8, seed: 1, maxIterations: 4 }));
const [weighed, weights] = [data.slice(':1600'), nd.rng(14).random([1600])];
for (const metric of ['euclidean', 'cosine'] as const) {
  const clusters = nd.kmeans(weighed, { k: 20, weights, metric, maxIterations: 4 });
  record(`kmeans, weighted, ${metric}`, clusters);
  record(`silhouette, ${metric}`, [nd.silhouette(weighed, clusters.labels, { metric, sample: 300 })]);
}

const file = `${reportFile}.npz`;
for (const metric of ['euclidean', 'cosine'] as const) {
  const index = new nd.VectorIndex({ dimensions: 70, metric });
  index.add(data.slice(':2400'));
  index.train({ partitions: 16, seed: 1 });
  index.remove([5, 50, 500]);
  index.add(data.slice('2400:2500'));
  record(`index, ${metric}`, index.search(queries, { k: 7 }));
  record(
    `index, ${metric}, radius`,
    index.search(queries, { radius: radiusOf(data.slice(':2400'), queries, metric) }),
  );
  await io.saveIndex(file, index);
  record(`index, ${metric}, loaded`, (await io.loadIndex(file)).search(queries, { k: 7 }));
}
await io.saveNpy(file, flat);
record('a saved array', [readFileSync(file, 'base64'), await io.loadNpy(file)]);
rmSync(file);

const pool = createPool({ workers: 2 });
// Until the workers have started, short steps stay on this thread.
await pool.forRange(64, () => {}, { chunkSize: 1 });
record('pool, knn', await pool.knn(data, points(320, 70, 13), { k: 2 }));
record('pool, kmeans', await pool.kmeans(data, { k: 20, seed: 1, maxIterations: 3 }));
await pool.close();

const report: BitsReport = {
  node: `${process.platform}-${process.arch}, Node ${process.versions.node}`,
  backend: nd.backend(),
  isas: supportedIsas(`${import.meta.dirname}/dist/native`),
  digests,
};
writeFileSync(reportFile, JSON.stringify(report));
