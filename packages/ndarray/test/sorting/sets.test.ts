// The oracle's cases are small. These cross the strips and pieces that long inputs are cut into.
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { filled, flat, lanesOf } from '../reductions/lanes.js';

const LONG = 10_000;

test.each(['int16', 'int64', 'float32', 'float64'] as const)(
  'sets and searches of %s match Map and Set',
  (dtype) => {
    const a = filled([2 * LONG], 'int32', 1, 900)
      .astype(dtype)
      .slice('::-2');
    const values = flat(a).map(Number);
    const found = nd.unique(a, { returnCounts: true, returnIndex: true, returnInverse: true });
    const distinct = [...new Set(values)].sort((x, y) => x - y);
    const tally = new Map<number, number>();
    for (const value of values) tally.set(value, (tally.get(value) ?? 0) + 1);
    expect(flat(found.values).map(Number)).toEqual(distinct);
    expect(flat(found.counts)).toEqual(distinct.map((value) => tally.get(value)));
    expect(flat(found.indices)).toEqual(distinct.map((value) => values.indexOf(value)));
    expect(flat(found.inverse).map((i) => distinct[i])).toEqual(values);
    expect(flat(nd.searchsorted(distinct, a))).toEqual(flat(found.inverse));
    expect(flat(nd.bincount(found.inverse))).toEqual(flat(found.counts));
    // Whole numbers go through a table; with a fraction among them, through a search.
    for (const set of [
      [-5, 0, 77, 899],
      [-5, 0.5, 77, NaN],
    ]) {
      expect(flat(nd.isin(a, set))).toEqual(values.map((value) => +set.includes(value)));
    }
  },
);

test('isin compares 64-bit integers exactly', () => {
  expect(nd.isin([2n ** 53n, 2n ** 53n + 1n], [2 ** 53]).toArray()).toEqual([true, false]);
  expect(nd.isin([-1n], BigUint64Array.of(2n ** 64n - 1n)).toArray()).toEqual([false]);
  expect(nd.isin([2 ** 53], [2n ** 53n + 1n]).toArray()).toEqual([false]);
});

test('unique merges rows that hold NaN', () => {
  const rows = [
    [1, NaN],
    [0, 2],
    [1, NaN],
  ];
  expect(nd.unique(rows, { axis: 0 }).toArray()).toEqual([
    [0, 2],
    [1, NaN],
  ]);
});

test('every element lies between the edges of its bin, with equal bins or given edges', () => {
  const a = filled([LONG], 'int32', 2, 700).divide(100);
  const { counts, edges } = nd.histogram(a, { bins: 60, range: [-3, 3] });
  const [values, e] = [flat(a), flat(edges)];
  const within = (i: number) =>
    values.filter((x) => x >= e[i] && (x < e[i + 1] || (i === 59 && x === 3))).length;
  expect(flat(counts)).toEqual(e.slice(1).map((_, i) => within(i)));
  expect(flat(nd.histogram(a, { bins: edges, weights: nd.full([LONG], 2) }).counts)).toEqual(
    flat(counts).map((n) => 2 * n),
  );
});

test.each([
  [[70_000], 0],
  [[300, 200], 0],
  [[30_000, 3], 0],
  [[3, 30_000], 1],
])('cumsum of %j along %i carries from piece to piece', (shape, axis) => {
  for (const dtype of ['int8', 'float64'] as const) {
    const a = filled(shape, dtype, 3);
    const expected = lanesOf(a, [axis]).flatMap((lane) => {
      for (let i = 1; i < lane.length; i++) lane[i] += lane[i - 1];
      return lane;
    });
    expect(
      lanesOf(nd.cumsum(a, { axis }), [axis])
        .flat()
        .findIndex((x, i) => Number(x) !== expected[i]),
    ).toBe(-1);
  }
});

test('sort writes to an out that overlaps its input', () => {
  const a = filled([400, 400], 'float64', 4);
  const expected = nd.sort(a);
  expect(nd.arrayEqual(nd.sort(a, { out: a.T }), expected)).toBe(true);
});

test.each<[() => unknown, RegExp]>([
  [() => nd.argmin(nd.zeros([2, 0]), { axis: 1 }), /^argmin: an axis to reduce is empty in shape \[2, 0\]/],
  [() => nd.sum([1], { axis: 1 }), /^sum: axis is 1; use a whole number from -1 to 0/],
  [() => nd.sum([1], 0 as never), /^sum: options is 0; pass an object such as \{ axis/],
  [() => nd.std([1], { ddof: NaN }), /^std: ddof is NaN/],
  [() => nd.norm([[1]], { ord: 3 }), /^norm: ord is 3; for matrices use 'fro'/],
  [() => nd.argmax(nd.broadcastTo([1], [2 ** 31]), { axis: 0 }), /^argmax: the axis has 2147483648 elements/],
  [() => nd.argsort(nd.broadcastTo([1], [2 ** 31])), /^argsort: 2147483648 elements are more than int32/],
  [() => nd.quantile([1], 50), /^quantile: q is 50; use values from 0 to 1/],
  [
    () => nd.sort([1], { out: nd.zeros([2]) }),
    /^sort: out is float64 of shape \[2\]; pass a float64 array of shape \[1\]/,
  ],
  [() => nd.broadcastTo([2, 1], [2, 2]).sort(), /^sort: out maps several indices onto one element/],
  [() => nd.topk([1], 2), /^topk: k is 2; use a whole number from 0 to 1/],
  [() => nd.bincount([1, 0.5]), /^bincount: the array holds 0.5/],
  [() => nd.bincount([1e12]), /^bincount: the array holds 1000000000000/],
  [() => nd.histogram([1, NaN]), /^histogram: the elements run from NaN to NaN; give a finite range/],
  [() => nd.histogram([1], { bins: [2, 1] }), /^histogram: bins\[1\] is 1; list the edges in rising order/],
])('refusal %# names the argument', (call, message) => {
  expect(call).toThrow(message);
});

test('unique reads no column when there are no two rows to compare', () => {
  expect(nd.unique(nd.zeros([0, 2 ** 30]), { axis: 0 }).shape).toEqual([0, 2 ** 30]);
});
