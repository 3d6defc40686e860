import * as nd from 'ndshare';
import { expect, test } from 'vitest';

const data = [
  [0, 0],
  [1, 1],
  [2, 2],
];

test.each([
  [() => nd.knn(data, data, { k: 4 }), 'knn: k is 4 but data has only 3 rows'],
  [() => nd.knn(data, null, { k: 3 }), 'knn: k is 3 but data has only 2 other rows'],
  [() => nd.knn(data, data, { k: 1.5 }), 'knn: k is 1.5'],
  [() => nd.knn(data, data, 2), 'knn: options is 2'],
  [() => nd.knn(data, undefined), 'knn: queries is undefined'],
  [() => nd.knn(data, [[1, 2, 3]]), 'queries has 3 columns but data has 2'],
  [() => nd.knn([1, 2, 3], [1]), 'reshape([-1, 1])'],
  [() => nd.knn(nd.zeros([3, 0]), null), 'at least one column'],
  [() => nd.knn(data, data, { metric: 'l2' }), "metric is 'l2'; use 'euclidean'"],
  [() => nd.knn(nd.knnIndex(data), data, { metric: 'cosine' }), "the index was made for 'euclidean'"],
  [() => nd.kmeans(data, { k: 4 }), 'kmeans: k is 4 but points has only 3 rows'],
  [() => nd.kmeans(data, {}), 'kmeans: k is undefined'],
  [() => nd.kmeans(data, { k: 2, init: [[0, 0]] }), 'k is 2 but init has 1 rows'],
  [() => nd.kmeans(data, { init: [[0]] }), 'init has 1 columns but points has 2'],
  [() => nd.kmeans(data, { init: [[0, NaN]] }), 'init has NaN at row 0, column 1'],
  [() => nd.kmeans(data, { k: 2, init: 'kmeans++' }), "init is 'kmeans++'"],
  [() => nd.kmeans(data, { k: 2, tolerance: -1 }), 'tolerance is -1'],
  [() => nd.kmeans(data, { k: 2, maxIter: 5 }), "unknown option 'maxIter'"],
])('refusal %#', (call, message) => {
  expect(call).toThrow(message);
});

test('no queries give empty results', () => {
  expect(nd.knn(data, nd.zeros([0, 2]), { k: 2 }).indices.shape).toEqual([0, 2]);
  expect(nd.cdist(nd.zeros([0, 2]), data).shape).toEqual([0, 3]);
  expect(nd.cdist(data, nd.zeros([0, 2])).shape).toEqual([3, 0]);
});
