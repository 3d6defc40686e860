import * as nd from 'ndshare';
import { expect, test } from 'vitest';

test('interp finds the interval of sorted, reversed and scattered points', () => {
  const xp = nd.cumsum(nd.rng(1).uniform(1, 10, 30));
  const fp = nd.rng(2).normal(30);
  const [knots, values] = [[...xp.data], [...fp.data]];
  const line = (x: number) => {
    const j = knots.findLastIndex((knot) => knot <= x);
    if (j < 0 || j === 29) return values[Math.max(j, 0)];
    return values[j] + ((x - knots[j]) / (knots[j + 1] - knots[j])) * (values[j + 1] - values[j]);
  };
  const scattered = nd.rng(3).uniform(-5, 180, 34_000);
  const sorted = nd.sort(scattered);
  for (const x of [scattered, sorted, nd.flip(sorted), sorted.slice('::500')])
    expect(nd.allclose(nd.interp(x, xp, fp), Array.from(x.flat, line), { rtol: 0, atol: 1e-14 })).toBe(true);
});

test('many points get the bits of single ones, which NumPy checks, also at infinities and NaN', () => {
  const odd = [Number.NaN, Infinity, -Infinity];
  const x = nd.rng(1).choice([...odd, -1, 0, 0.3, 1, 1.5, 2, 2.5, 3, 3.1, 4, 4.7, 5, 6], 777);
  const tables = [
    [
      [0, 1, 1, 2, 3, 4, 5],
      [1, 2, 7, Infinity, Infinity, 3, 0.1],
    ],
    [
      [-Infinity, 1, Infinity],
      [2, 2, 5],
    ],
    [[1], [9]],
  ];
  const ends = { left: -7, right: 7 };
  for (const [xp, fp] of tables) {
    for (const points of [
      x,
      nd.sort(x),
      nd.full(300, Number.NaN),
      nd.linspace(0, 0.9, 600),
      nd.linspace(3.1, 3.9, 300),
    ]) {
      const singly = Array.from(points.flat, (point) => nd.interp(point, xp, fp, ends));
      expect(nd.interp(points, xp, fp, ends).toArray()).toEqual(singly);
    }
  }
});
