// The nearest of 250 centroids for each of 20,000 points, beside what one would write in JavaScript.
import { createRequire } from 'node:module';
import * as nd from 'ndshare';
import {
  type Cell,
  type Context,
  formatMs,
  formatRatio,
  inChild,
  type Report,
  time,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';

const POINTS = 20_000;
const CENTROIDS = 250;
/** ndarray-ops is slow enough that it is timed on one point in this many. */
const SAMPLING = 10;

interface Outcome {
  readonly ms: number;
  readonly labels: Int32Array;
}

interface Scijs {
  pick(row: number): Scijs;
}

const inputs = (columns: number): nd.NDArray<'float64'>[] =>
  [POINTS, CENTROIDS].map((rows) => nd.rng(rows).random([rows, columns]));

function plainLoop(points: Float64Array, centroids: Float64Array, columns: number, labels: Int32Array): void {
  for (let point = 0; point < labels.length; point++) {
    let best = Infinity;
    for (let centroid = 0; centroid < CENTROIDS; centroid++) {
      let sum = 0;
      for (let column = 0; column < columns; column++) {
        const difference = points[point * columns + column] - centroids[centroid * columns + column];
        sum += difference * difference;
      }
      if (sum < best) {
        best = sum;
        labels[point] = centroid;
      }
    }
  }
}

function withNdarrayOps(
  points: Float64Array,
  centroids: Float64Array,
  columns: number,
  labels: Int32Array,
): void {
  const require = createRequire(import.meta.url);
  const ndarray: (data: Float64Array, shape?: number[]) => Scijs = require('ndarray');
  const ops: {
    sub(out: Scijs, a: Scijs, b: Scijs): void;
    norm2squared(a: Scijs): number;
  } = require('ndarray-ops');
  const [allPoints, allCentroids] = [points, centroids].map((data) =>
    ndarray(data, [data.length / columns, columns]),
  );
  const rows = Array.from({ length: CENTROIDS }, (_, centroid) => allCentroids.pick(centroid));
  const difference = ndarray(new Float64Array(columns));
  for (let point = 0; point < labels.length; point++) {
    const row = allPoints.pick(point);
    let best = Infinity;
    for (let centroid = 0; centroid < CENTROIDS; centroid++) {
      ops.sub(difference, row, rows[centroid]);
      const sum = ops.norm2squared(difference);
      if (sum < best) {
        best = sum;
        labels[point] = centroid;
      }
    }
  }
}

async function timePeer(solve: typeof plainLoop, columns: number, count: number): Promise<Outcome> {
  const [points, centroids] = inputs(columns).map(({ data }) => data.slice());
  const labels = new Int32Array(count);
  solve(points, centroids, columns, labels.subarray(0, 200));
  const { minMs } = await time(() => solve(points, centroids, columns, labels), { runs: 1, warmups: 0 });
  return { ms: (minMs * POINTS) / count, labels };
}

export async function timeOurs([columns, workers]: number[]): Promise<Outcome & { poolMs: number }> {
  const [points, centroids] = inputs(columns);
  const pool = await warmPool(workers);
  const { indices } = nd.knn(centroids, points, { k: 1 });
  const inline = await time(() => nd.knn(centroids, points, { k: 1 }), { warmups: 0 });
  const pooled = await time(() => pool.knn(centroids, points, { k: 1 }));
  return { ms: inline.minMs, poolMs: pooled.minMs, labels: indices.data.slice() };
}

export default async function run({ wants, backends, workers, peers, fail }: Context): Promise<Report> {
  const rows: Cell[][] = [];
  const bars: { label: string; values: (number | undefined)[] }[] = [];
  for (const columns of [1, 30, 300, 1000].filter((count) => wants(`${count}-D`))) {
    const label = `${columns}-D`;
    const plain = peers.enabled ? await timePeer(plainLoop, columns, POINTS) : undefined;
    const ops = peers.npm('ndarray-ops')
      ? await timePeer(withNdarrayOps, columns, POINTS / SAMPLING)
      : undefined;
    const times = [ops?.ms];
    for (const backend of backends) {
      const { result } = await inChild(import.meta.url, timeOurs, [columns, workers], { backend });
      const differs = (peer?: Outcome): boolean =>
        peer?.labels.some((own, at) => own !== result.labels[at]) ?? false;
      if (differs(plain) || differs(ops))
        fail(`${label}: ${backend} and the JavaScript loops give different labels`);
      times.push(result.ms, result.poolMs);
    }
    const values = times.map((ms) => plain && ms && plain.ms / ms);
    const cells = times.map((ms, at) =>
      values[at] ? `${formatMs(ms)}, ${formatRatio(values[at])}` : formatMs(ms),
    );
    rows.push([label, formatMs(plain?.ms), ...cells]);
    bars.push({ label, values });
  }
  const series = [
    'ndarray-ops',
    ...backends.flatMap((name) => [`${name}, 1 thread`, `${name}, ${workers} workers`]),
  ];
  const caption = `20,000 points and 250 centroids in float64: the best time, and the speed relative to a plain loop over typed arrays. One thread should be at least 8× the loop in 300-D. ndarray-ops is timed on a tenth of the points and scaled up.`;
  return {
    tables: [{ caption, columns: ['case', 'plain loop', ...series], rows }],
    chart: {
      kind: 'bars',
      title: 'Nearest centroid: speed relative to a plain JavaScript loop',
      series,
      rows: bars,
    },
    data: bars,
  };
}
