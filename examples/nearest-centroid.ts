// Each point's nearest centroid, by NumPy's classic one-liner and by knn.
//   npx tsx examples/nearest-centroid.ts [points] [centroids] [columns]
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';

const sizes = [20_000, 250, 1000].map((size, i) => Number(process.argv[2 + i] ?? size));
if (!sizes.every((size) => Number.isInteger(size) && size > 0)) {
  console.error(
    `nearest-centroid: the sizes are ${process.argv.slice(2).join(' ')}; use whole numbers from 1 up`,
  );
  process.exit(1);
}
const [count, k, columns] = sizes;
const points = nd.rng(1).normal([count, columns]);
const centroids = nd.rng(2).normal([k, columns]);

// np.argmin(np.linalg.norm(points[:, None] - centroids, axis=2), axis=1)
const nearest = nd.fuse((p, c) =>
  nd.argmin(nd.norm(p.slice(':, None').subtract(c), { axis: 2 }), { axis: 1 }),
);

async function timed<Result>(name: string, job: () => Promise<Result>): Promise<Result> {
  const started = performance.now();
  const result = await job();
  console.log(`${name}: ${(performance.now() - started).toFixed(0)} ms`);
  return result;
}

const pool = createPool();
const labels = await timed('The fused one-liner', () => pool.evaluate(nearest, [points, centroids]));
// The one-liner measures every pair. knn rules most of them out first.
const { indices } = await timed('knn', () => pool.knn(centroids, points, { k: 1 }));

console.log(`They agree on ${nd.countNonzero(labels.equal(indices.slice(':, 0')))} of ${count} points.`);
console.log(
  `Without fuse, the differences would take ${((8 * count * k * columns) / 1e9).toPrecision(2)} GB.`,
);
