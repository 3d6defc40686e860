// Prints by how many megabytes memory grows while arrays are dropped beside a million live objects.
import * as nd from 'ndshare';

const heap = [];
for (let i = 0; i < 1e6; i++) heap.push({ i, s: [i] });
const before = process.memoryUsage.rss();
let peak = before;
for (let i = 0; i < heap.length / 10_000; i++) {
  nd.full([2 ** 22], i);
  peak = Math.max(peak, process.memoryUsage.rss());
  await new Promise((resolve) => setImmediate(resolve));
}
console.log(String((peak - before) / 1e6));
