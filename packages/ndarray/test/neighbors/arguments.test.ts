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
  [() => nd.knn(null, data), 'knn: data is null'],
  [() => nd.knn(data, [[1, '2']]), "knn: queries[0][1] is '2'"],
  [() => nd.knn(data, []), 'queries has shape [0] but must be [rows, columns]; zeros([0, columns])'],
  [() => nd.cdist(data), 'cdist: b is undefined'],
  [() => nd.cdist(data, [1, 2]), 'reshape([1, -1]) one row'],
  [() => nd.cdist(nd.knnIndex(data), data), 'cdist: a is a knnIndex'],
  [() => nd.knn({ ...nd.knnIndex(data) }, data), 'knn: data is a copy of a knnIndex'],
  [() => nd.knn(structuredClone(nd.csrFromDense(data)), data), 'pass it through csr()'],
  [() => nd.kmeans(data, { k: 2, init: null }), 'kmeans: init is null'],
])('refusal %#', (call, message) => {
  expect(call).toThrow(message);
});

test('no queries give empty results', () => {
  expect(nd.knn(data, nd.zeros([0, 2]), { k: 2 }).indices.shape).toEqual([0, 2]);
  expect(nd.cdist(nd.zeros([0, 2]), data).shape).toEqual([0, 3]);
  expect(nd.cdist(data, nd.zeros([0, 2])).shape).toEqual([3, 0]);
});

test('cdist finds a difference that underflows among many duplicates', () => {
  const rows = nd.zeros([20, 2]);
  expect(nd.cdist(rows, rows).sum()).toBe(0);
  const last = rows.copy();
  last.set(19, 1, 1e-200);
  expect(() => nd.cdist(last, rows)).toThrow('row 19 of a and row 0 of b differ by less than');
});
