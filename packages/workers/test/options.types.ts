// NumPy's positional arguments are options here. The array package's options.types.ts walks every method.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';

const pool = createPool();
const a = nd.zeros([2, 3]);

await pool.sum(a, { axis: 0, signal: new AbortController().signal });
// @ts-expect-error
await pool.sum(a, 0);
// @ts-expect-error
await pool.mean(a, [0, 1]);
// @ts-expect-error
await pool.argmax(a, 0);
// @ts-expect-error
await pool.cumsum(a, 0);
// @ts-expect-error
await pool.norm(a, 2);
// @ts-expect-error
await pool.median(a, 0);
// @ts-expect-error
await pool.quantile(a, 0.5, 0);
// @ts-expect-error
await pool.diff(a, 2);
// @ts-expect-error
await pool.sort(a, 0);
// @ts-expect-error
await pool.topk(a, 1, 0);
// @ts-expect-error
await pool.round(a, 2);
// @ts-expect-error
await pool.exp(a, 0);
// @ts-expect-error
await pool.knn(a, a, 5);
// @ts-expect-error
await pool.kmeans(a, 5);
// @ts-expect-error
await pool.forRange(9, () => 0, 3);
// @ts-expect-error
await pool.mapIndexed(a, () => 0, 1);
// @ts-expect-error
await pool.applyAlongAxis(a, () => 0, 1);
// @ts-expect-error
createPool(4);
