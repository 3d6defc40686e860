import { execFileSync } from 'node:child_process';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { sample } from '../neighbors/samples.js';
import { blobs, indexOf, plain, recallOf } from './samples.js';

describe('rows and ids', () => {
  test('ids are counted up, skip those in use, and are never handed out twice', () => {
    const index = new nd.VectorIndex({ dimensions: 1 });
    expect(index.add([[5]], { ids: [1] })).toEqual([1]);
    expect(index.add([[6], [7]])).toEqual([0, 2]);
    expect(index.remove(2)).toBe(1);
    expect(index.add([8])).toEqual([3]);
    expect([index.has(1), index.has('1'), index.get('1')]).toEqual([true, false, undefined]);
  });

  test('ids come as any list, or alone', () => {
    const index = new nd.VectorIndex({ dimensions: 1 });
    index.add([[1], [2]], { ids: new Set(['ab', '__proto__']) });
    index.add([[3], [4]], { ids: nd.array([7, -0]) });
    index.add([5], { ids: 'word' });
    expect(index.ids()).toEqual(['ab', '__proto__', 7, 0, 'word']);
    expect([index.remove('ab'), index.remove(Int32Array.of(7, 7, 9)), index.size]).toEqual([1, 1, 3]);
  });

  test('ties go to the earliest added, and a replaced row is newly added', () => {
    const index = new nd.VectorIndex({ dimensions: 1 });
    index.add([[1], [1], [1]], { ids: ['c', 'b', 'a'] });
    index.add([1], { ids: 'c' });
    expect(index.search([0], { k: 9 }).ids).toEqual([['b', 'a', 'c']]);
  });

  test('what get returns is a copy', () => {
    const index = indexOf(nd.array([[1, 2]]));
    index.get(0).fill(9);
    expect(index.get(0).toArray()).toEqual([1, 2]);
  });

  test('an empty index, batch or list of queries gives empty results', () => {
    const index = new nd.VectorIndex({ dimensions: 2 });
    expect(index.add([])).toEqual([]);
    expect(index.search([1, 2], { k: 3 }).distances.shape).toEqual([1, 0]);
    expect(index.search([1, 2], { radius: 3 })).toEqual({ ids: [[]], distances: [[]] });
    index.add([1, 2]);
    expect(index.search(nd.zeros([0, 2])).ids).toEqual([]);
    expect(index.search([1, 2], { among: [] }).ids).toEqual([[]]);
  });

  test('it takes sparse queries, and works behind a Proxy', () => {
    const index = new Proxy(indexOf(nd.eye(3)), {});
    const among = new Proxy(index.subset([1, 2]), {});
    expect(index.search(nd.csrFromDense([[2, 0, 1]]), { among }).ids).toEqual([[2]]);
    expect(nd.knn(new Proxy(nd.knnIndex(nd.eye(3)), {}), [0, 1, 0]).indices.get(0, 0)).toBe(1);
  });

  test('removed rows give their memory back, also beside an idle subset', () => {
    const program = `
      import * as nd from 'ndshare';
      const held = async () => {
        for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(resolve, 50, gc()));
        return process.memoryUsage().arrayBuffers;
      };
      const index = new nd.VectorIndex({ dimensions: 1024 });
      const ids = index.add(nd.broadcastTo(nd.rng(1).random([1024]), [50_000, 1024]));
      const idle = index.subset([0]);
      const full = await held();
      for (const id of ids.slice(1000)) index.remove(id);
      console.log(full - (await held()), index.size, idle.size);`;
    const output = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', program]);
    const [freed, size] = `${output}`.split(' ').map(Number);
    expect(size).toBe(1000);
    expect(freed).toBeGreaterThan(0.9 * 49_000 * 4096);
  });
});

describe('a bad call is named, and changes nothing', () => {
  const other = new nd.VectorIndex({ dimensions: 2 }).subset([0]);
  test.each([
    [
      (index) =>
        index.add(
          [
            [1, 2],
            [3, Infinity],
          ],
          { ids: [0, 9] },
        ),
      'add: rows has Infinity at row 1, column 1',
    ],
    [(index) => index.add([[1, 1e39]]), 'add: rows has 1e+39 at row 0, column 1, which float32 cannot hold'],
    [(index) => index.add([[1, 2, 3]]), 'add: rows has 3 columns but the index has 2'],
    [(index) => index.add([[1, 2]], { ids: [0, 1] }), 'add: ids has length 2 but rows has 1'],
    [
      (index) =>
        index.add(
          [
            [1, 2],
            [3, 4],
          ],
          { ids: [0, null] },
        ),
      'add: ids[1] is null; use a string or a finite number',
    ],
    [(index) => index.add([[1, 2]], ['a']), 'add: options is'],
    [(index) => index.add(nd.broadcastTo([1, 2], [16e6, 2])), 'holds at most 16000000'],
    [(index) => index.remove([0, NaN]), 'remove: ids[1] is NaN'],
    [(index) => index.remove(), 'remove: ids is undefined'],
    [(index) => index.get({}), 'get: id is an object'],
    [(index) => index.search([1, NaN]), 'search: queries has NaN at row 0, column 1'],
    [(index) => index.search([1, NaN], { among: [] }), 'search: queries has NaN at row 0, column 1'],
    [(index) => index.search([1]), 'search: queries has 1 columns but the index has 2'],
    [(index) => index.search([1, 2], { k: 0 }), 'search: k is 0'],
    [(index) => index.search([1, 2], { k: 1, radius: 1 }), 'k and radius are both given'],
    [(index) => index.search([1, 2], { recall: 95 }), 'recall is 95; use a share'],
    [
      (index) => index.search([1, 2], { radius: 9, maxPairs: 1 }),
      'search: radius 9 matches more than maxPairs',
    ],
    [(index) => index.search([1, 2], { among: other }), 'a subset of another index'],
    [(index) => index.train({ partitions: 3 }), 'train: partitions is 3 but the index has only 2 rows'],
    [(index) => nd.knn(index, [1, 2]), 'knn: data is a VectorIndex; use its search method'],
    [() => new nd.VectorIndex(), 'VectorIndex: dimensions is undefined'],
    [() => new nd.VectorIndex({ dimensions: 2, dtype: 'int64' }), "dtype is 'int64'"],
    [() => new nd.VectorIndex({ dimensions: 2 }).train(), 'train: the index has no rows'],
    [() => new nd.VectorIndex({ dimensions: 1, dtype: 'uint8' }).add([[256]]), '256'],
    [
      () => new nd.VectorIndex({ dimensions: 1, dtype: 'int8' }).add([[0.25]]),
      'add: rows has 0.25 at row 0, column 0, which int8 cannot hold',
    ],
  ])('%#', (call, message) => {
    const index = indexOf(nd.eye(2));
    expect(() => call(index)).toThrow(message);
    expect(index).toEqual(indexOf(nd.eye(2)));
    expect(index.add([0, 0])).toEqual([2]);
  });
});

describe('training', () => {
  const queries = blobs(300, 24, 2);

  test.each(['euclidean', 'cosine', 'dot', 'manhattan'])(
    'under %s, a search gets the recall that it asks for',
    (metric) => {
      const index = indexOf(blobs(6000, 24, 1), { metric });
      index.train({ partitions: 100 });
      expect(recallOf(index, queries, { k: 10, probes: 1 })).toBeLessThan(0.65);
      for (const [k, recall] of [
        [10, 0.7],
        [10, 0.95],
        [80, 0.8],
      ]) {
        const found = recallOf(index, queries, { k, recall });
        expect(found).toBeGreaterThan(recall - 0.02);
        expect(found).toBeLessThan(Math.min(recall + 0.15, 0.995));
      }
    },
  );

  test('filters and later rows keep the recall', () => {
    const index = indexOf(blobs(3000, 24, 1));
    index.train({ partitions: 50 });
    // Rows from elsewhere, which the partitions suit badly.
    const strangers = sample('gaussian', 6300, 24, 3).multiply(3);
    const mixed = nd.concatenate([queries.slice('::2'), strangers.slice(':300')]);
    index.add(strangers.slice('300:'));
    expect(recallOf(index, mixed, { k: 10, recall: 0.9 })).toBeGreaterThan(0.88);
    for (const every of [4, 100]) {
      const ids = nd.arange(0, 9000, every);
      for (const among of [ids, index.subset(ids)])
        expect(recallOf(index, mixed, { k: 10, recall: 0.9, among })).toBeGreaterThan(0.88);
    }
  });

  test.each([
    [2, 0, 1],
    [12, 0.01, 10],
    [5, 0.2, 1],
  ])('%i copies of each row, %f apart, do not flatter the recall at k = %i', (copies, noise, k) => {
    const originals = sample('gaussian', 6000 / copies, 24, 1);
    const rows = nd.concatenate(
      Array.from({ length: copies }, (_, i) =>
        originals.add(sample('gaussian', 6000 / copies, 24, 9 + i).multiply(noise)),
      ),
    );
    for (const metric of ['cosine', 'dot']) {
      const index = indexOf(rows, { metric });
      index.train();
      expect(recallOf(index, sample('gaussian', 500, 24, 2), { k, recall: 0.9 })).toBeGreaterThan(0.87);
    }
  });

  test('a row that is added later joins its nearest partition', () => {
    const index = indexOf(blobs(3000, 24, 1));
    index.train();
    const ids = queries.toArray().flatMap((row) => index.add(row));
    expect(index.search(queries, { probes: 1 }).ids.flat()).toEqual(ids);
  });

  test('before it, recall and probes give exact results', () => {
    const index = indexOf(blobs(500, 24, 1));
    for (const options of [{ recall: 0.1 }, { probes: 1 }])
      expect(plain(index.search(queries, { k: 5, ...options }))).toEqual(
        plain(index.search(queries, { k: 5 })),
      );
  });
});
