import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { expectSameBits, expressionOf, recipes } from './expressions.js';

test.for([
  ['small', 400],
  ['large', 100],
] as const)('fused equals eager on random functions of %s arrays', ([size, numRuns]) => {
  const property = fc.property(recipes(size === 'large'), fc.boolean(), (recipe, withOut) => {
    const { f, args, expected } = expressionOf(recipe);
    if (!withOut || !nd.isNDArray(expected)) return expectSameBits(nd.fuse(f)(...args), expected);
    const out = nd.zerosLike(expected.T).T;
    expect(nd.fuse(f)(...args, { out })).toBe(out);
    expectSameBits(out, expected);
  });
  fc.assert(property, { seed: 1, numRuns });
});

const rng = nd.rng(1);

test.for([
  [
    [70, 30, 35],
    [0, 1, 2, [0, 1], [1, 2], [0, 2], undefined],
  ],
  [
    [2500, 7, 5],
    [0, [0, 1], [1, 2]],
  ],
  [
    [3, 211, 170],
    [0, [1, 2], undefined],
  ],
] as const)('sums of a computed %j keep the eager order along any axes', ([shape, axes]) => {
  const a = rng.normal(shape);
  for (const axis of axes) {
    const total = (x: nd.NDArray) => x.multiply(1.1).sum({ axis });
    const turned = (x: nd.NDArray) => x.multiply(1.1).transpose(1, 2, 0).var({ axis });
    const centred = (x: nd.NDArray) => x.subtract(x.multiply(1.1).mean({ axis, keepdims: true }));
    for (const f of [total, turned, centred]) expectSameBits(nd.fuse(f)(a), f(a));
  }
});

test.for([3, 30, 400])('the nearest centroid in %i columns', (columns) => {
  const nearest = (p: nd.NDArray, c: nd.NDArray) =>
    p.slice(':, None').subtract(c).norm({ axis: 2 }).argmin({ axis: 1 });
  const points = rng.normal([Math.max(200, 3000 / columns), columns]).slice(columns > 100 ? ':12' : ':');
  // Some distances are 0, for which a norm takes a second pass.
  const centroids = nd.concatenate([rng.normal([190, columns]), points.slice(':5')]);
  expectSameBits(nd.fuse(nearest)(points, centroids), nearest(points, centroids));
});

test('an extreme keeps the sign that eager code gives its zero', () => {
  const zeros = nd.copysign(0, rng.normal([700, 230]));
  for (const a of [zeros, zeros.T, zeros.reshape(-1, 5), zeros.reshape(-1, 2)]) {
    for (const axis of [0, 1]) {
      const lowest = (x: nd.NDArray) => x.negative().min({ axis });
      const nested = (x: nd.NDArray) => lowest(x).negative();
      for (const f of [lowest, nested]) expectSameBits(nd.fuse(f)(a), f(a));
    }
  }
});

test.for<[string, (a: nd.NDArray) => nd.NDArray]>([
  ['the same elements', (a) => a.multiply(a).add(a)],
  ['a transpose', (a) => a.add(a.T).multiply(2)],
  ['a reversal of a result', (a) => a.add(1).slice('::-1').add(a)],
  ['a transpose of a result', (a) => a.add(1).T.add(a)],
  ['a row', (a) => a.subtract(a.slice(0)).abs()],
  ['a row of a result', (a) => a.subtract(a.abs().slice(0))],
  ['sums of rows', (a) => a.divide(a.abs().sum({ axis: 1, keepdims: true }))],
  ['sums of rows, as columns', (a) => a.divide(a.abs().sum({ axis: 1 }))],
  ['sums of columns, as rows', (a) => a.divide(a.sum({ axis: 0 }).slice(':, None'))],
  ['only a view', (a) => a.T],
])('out may be an operand that is read as %s', ([, f]) => {
  const a = rng.normal([300, 300]);
  const expected = f(a).copy();
  nd.fuse(f)(a, { out: a });
  expectSameBits(a, expected);
});
