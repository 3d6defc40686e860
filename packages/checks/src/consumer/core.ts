// What `ndshare` must do in every runtime. It imports nothing else, so that a page can run it too.
import * as nd from 'ndshare';

export function expectSame(what: string, actual: unknown, expected: unknown): void {
  const [got, wanted] = [actual, expected].map((value) =>
    JSON.stringify(nd.isNDArray(value) ? value.toArray() : value),
  );
  if (got !== wanted) throw new Error(`${what} is ${got.slice(0, 200)}, not ${wanted.slice(0, 200)}`);
}

export function useCore(): nd.Backend {
  const a = nd.arange(6).reshape([2, 3]);
  expectSame('sum', nd.sum(nd.add(a, 1), { axis: 0 }), [5, 7, 9]);
  expectSame('matmul', nd.matmul(a, a.T).reshape([4]), [5, 14, 14, 50]);
  expectSame('sort', nd.sort([3, 1, 2]), [1, 2, 3]);

  // Large enough for the filter and its tiles. Each query is a row of the data, barely moved.
  const data = nd.rng(1).normal([3000, 40], { dtype: 'float32' });
  const { indices } = nd.knn(data, nd.add(data.slice('::10'), 0.01), { k: 3 });
  expectSame('knn', indices.slice(':, 0'), nd.arange(0, 3000, 10));

  const index = new nd.VectorIndex({ dimensions: 40 });
  index.add(data);
  index.train({ partitions: 10 });
  index.remove(0);
  index.add(data.slice(0), { ids: 'again' });
  expectSame('a search by recall', index.search(data.slice(':2'), { recall: 0.9 }).ids, [['again'], [1]]);
  expectSame('a search by radius', index.search(data.slice(0), { radius: 0 }).ids, [['again']]);

  const { centroids } = nd.kmeans([[0], [2], [10], [12]], { k: 2, init: [[0], [2]] });
  expectSame('kmeans', centroids, [[1], [11]]);
  return nd.backend();
}
