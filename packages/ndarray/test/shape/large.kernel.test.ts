// The oracle's arrays are small. These are large enough for the native loops, tiles, bands and blocks.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { elementsOf, indicesOf, views } from '../core/arbitraries.js';

const SETTINGS = { seed: 2, numRuns: 40 };

/** Checks each element of a matrix against a rule. */
function expectEach(a: nd.NDArray, shape: number[], rule: (i: number, j: number) => unknown) {
  expect(a.shape).toEqual(shape);
  expect(indicesOf(shape).find(([i, j]) => a.get(i, j) !== rule(i, j))).toBeUndefined();
}

const forMatrices = (check: (a: nd.NDArray, rng: nd.Rng) => void) =>
  fc.assert(
    fc.property(views(90, 2, 2), fc.nat(), (a, seed) => check(a, nd.rng(seed))),
    SETTINGS,
  );

test('reading through indices and masks', () =>
  forMatrices((a, rng) => {
    const [m, n] = a.shape;
    const rows = rng.integers(-m, m, 70);
    const columns = rng.integers(0, n, 70);
    const lanes = rng.integers(0, n, [m, 40]);
    const flat = rng.integers(0, a.size, [50, 50], { dtype: 'int64' });
    const all = elementsOf(a);
    expectEach(a.at(rows), [70, n], (i, j) => a.get(rows.get(i), j));
    expectEach(a.at(':', columns), [m, 70], (i, j) => a.get(i, columns.get(j)));
    expectEach(a.at(rows.slice(':, None'), columns), [70, 70], (i, j) => a.get(rows.get(i), columns.get(j)));
    expectEach(nd.takeAlongAxis(a, lanes), [m, 40], (i, j) => a.get(i, lanes.get(i, j)));
    expectEach(a.take(flat), [50, 50], (i, j) => all[Number(flat.get(i, j))]);
    const mask = rng.integers(0, 2, a.shape, { dtype: 'bool' });
    expect(a.at(mask).toArray()).toEqual(all.filter((_, i) => mask.data[i]));
  }));

test('of several writes to one element, the last stays', () =>
  forMatrices((matrix, rng) => {
    for (const a of [matrix, matrix.T]) {
      const [m, n] = a.shape;
      const rows = rng.integers(0, m, [9, 11]).T.slice('::-1');
      const values = rng.integers(0, 100, [n, 9, 11]).astype(a.dtype).T.slice('::-1, ::-1');
      const expected = a.toArray();
      for (const [i, j] of indicesOf(rows.shape)) expected[rows.get(i, j)] = values.slice(i, j).toArray();
      expect(a.setAt(rows, values).toArray()).toEqual(expected);
    }
  }));

test('indices and values that overlap the target are read first', () => {
  const reversed = [...Array(1000).keys()].reverse();
  const a = nd.array(reversed, { dtype: 'int32' });
  nd.put(a, a, a);
  expect(a.toArray()).toEqual([...Array(1000).keys()]);
  expect(a.setAt(reversed, a).toArray()).toEqual(reversed);
});

test('indexing reaches past 2³¹ elements', () => {
  const a = nd.zeros([3, 2 ** 30], { dtype: 'uint8' });
  nd.put(a, [-1, 2 ** 31], [7, 8]);
  a.setAt([2], '1:301', 9);
  expect([a.get(2, -1), a.get(2, 0), a.get(2, 300), a.get(2, 301)]).toEqual([7, 8, 9, 0]);
  expect(a.at([2, 2], [-1, 0]).toArray()).toEqual([7, 8]);
  expect(a.T.take([a.size - 1, 2]).toArray()).toEqual([7, 8]);
});

test('joining in bands', () => {
  const [x, y] = [nd.arange(30_002).reshape(2, -1).T, nd.arange(15_001, { dtype: 'int16' })];
  expectEach(nd.columnStack([x, y]), [15_001, 3], (i, j) => (j < 2 ? x.get(i, j) : i));
});

test('ranges and repeats across blocks', () => {
  const counting = [...Array(5000).keys()];
  expect(nd.arange(5000, { dtype: 'int16' }).toArray()).toEqual(counting);
  expect(nd.linspace(0, 4999, 5000, { dtype: 'float32' }).toArray()).toEqual(counting);
  expect(nd.repeat(counting, 2).toArray()).toEqual(counting.flatMap((i) => [i, i]));
  const odd = counting.filter((i) => i % 2);
  expect(
    nd
      .repeat(
        counting,
        counting.map((i) => i % 2),
      )
      .toArray(),
  ).toEqual(odd);
});
