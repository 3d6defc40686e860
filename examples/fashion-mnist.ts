// Gives each of Fashion-MNIST's 10,000 test pictures the label of the nearest training picture.
// Run it with `npx tsx examples/fashion-mnist.ts`. The accuracy is 0.8497.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { FASHION_MNIST_MISSING, hasFashionMnist, loadFashionMnist } from './data/fashion-mnist.js';

if (!hasFashionMnist()) {
  console.error(FASHION_MNIST_MISSING);
  process.exit(1);
}
const train = loadFashionMnist('train');
const test = loadFashionMnist('test');

const pool = createPool();
const start = performance.now();
const { indices } = await pool.knn(train.images, test.images, { k: 1 });
const seconds = (performance.now() - start) / 1000;
await pool.close();

let correct = 0;
for (let picture = 0; picture < test.labels.size; picture++) {
  if (train.labels.get(indices.get(picture, 0)) === test.labels.get(picture)) correct++;
}
console.log(`Accuracy ${correct / test.labels.size}: ${correct} of ${test.labels.size} pictures`);
console.log(`${seconds.toFixed(2)} s on ${pool.workers} workers, ${nd.backend().name} back end`);
