import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { expectSameBits } from './expressions.js';

const a = nd.array([
  [1, 2, 3],
  [4, 5, 9],
]);

test('scalars, shapes and captured variables are those of each call', () => {
  let shift = 1;
  const weights = nd.array([1, 1, 1], { dtype: 'int32' });
  const body = (x: nd.NDArray, scale: number) => x.multiply(scale).multiply(weights).add(shift);
  const f = nd.fuse(body);
  for (const [x, scale] of [
    [a, 2],
    [a.astype('int32'), 3],
    [a.astype('int32'), 0.5],
    [a.slice(0), 2],
  ] as const) {
    expectSameBits(f(x, scale), body(x, scale));
    weights.set(1, ++shift);
  }
});

test('lists and typed arrays are arguments too, and fused functions nest', () => {
  const double = nd.fuse((x: nd.ArrayInput) => nd.multiply(x, 2));
  const f = nd.fuse((x: nd.ArrayInput, y: nd.ArrayInput) => nd.add(double(x), y));
  expectSameBits(f([1, 2], Float32Array.of(1, 1)), nd.array([3, 5]));
  expect(f(1, 2)).toBe(4);
  const negate = nd.fuse((x) => x.negative());
  expectSameBits(nd.fuse((x) => negate([1, 2, 3] as never).add(negate(x)))(a), a.add([1, 2, 3]).negative());
});

test('an optional argument may be left out', () => {
  const f = nd.fuse((x: nd.NDArray, by?: number) => x.add(by ?? 1));
  expectSameBits(f(a), a.add(1));
  expectSameBits(f(a, undefined), a.add(1));
  expectSameBits(f(a, 2), a.add(2));
});

test('a guard throws only if the real scalar fails it', () => {
  const f = nd.fuse((x) => {
    if (x.less(0).any()) throw new RangeError('negative');
    return x.sqrt();
  });
  expectSameBits(f(a), a.sqrt());
  expect(() => f(a.negative())).toThrow('negative');
});

test('an async function leaves no unhandled rejection', async () => {
  const rejections: unknown[] = [];
  const note = (reason: unknown) => rejections.push(reason);
  process.on('unhandledRejection', note);
  const early = async (x: nd.NDArray) => x.item();
  const late = async (x: nd.NDArray) => (await x).add(1);
  for (const f of [early, late])
    expect(() => nd.fuse(f as never as (x: nd.NDArray) => nd.NDArray)(a)).toThrow('fuse: ');
  await new Promise((resolve) => setImmediate(resolve));
  process.off('unhandledRejection', note);
  expect(rejections).toEqual([]);
});

test.for<[string, (x: nd.NDArray) => nd.NDArray | nd.Scalar]>([
  ['a whole mean keeps an integer dtype', (x) => x.astype('int32').subtract(x.mean())],
  ['a scalar beside float32 keeps float32', (x) => x.astype('float32').divide(nd.countNonzero(x))],
  ['scalars combine', (x) => x.subtract(x.mean()).divide(nd.sqrt(nd.add(x.var(), 1e-8)))],
  ['a falsy scalar is replaced', (x) => x.divide(x.multiply(0).std() || 1)],
  ['a whole scalar is an integer operand', (x) => nd.bitwiseAnd(x.astype('uint8'), x.max())],
  ['a scalar is an index', (x) => x.square().slice(x.slice(':, 0').argmax() as never)],
  ['a scalar is returned', (x) => x.astype('int32').square().sum()],
  ['rows are destructured', ([x, y]) => nd.hypot(x, y)],
  ['differences are taken', (x) => nd.diff(x.square(), { n: 2 })],
  ['windows slide over a result', (x) => nd.slidingWindowView(x.square(), 2, { axis: 1 }).mean({ axis: -1 })],
  ['a result is split', (x) => nd.split(x.square(), 2)[1].add(nd.onesLike(x))],
  ['a diagonal is read', (x) => nd.diagonal(x.square()).add(nd.ravel(x.T).slice(':2'))],
  ['a sum is cut to integers', (x) => x.divide(2).sum({ axis: 1, dtype: 'int8' }).add(1)],
  ['a matrix norm is taken', (x) => x.square().norm({ ord: 1, keepdims: true }).add(x)],
  ['integers are rounded to tens', (x) => x.astype('int32').round({ decimals: -1 })],
  [
    'a small array is rewritten between its uses',
    (x) => {
      const row = nd.ones([3]);
      const first = x.add(row);
      row.data.fill(7);
      return first.multiply(row);
    },
  ],
])('as in eager code, %s', ([, f]) => expectSameBits(nd.fuse(f)(a), f(a)));

const large = nd.zeros([3000, 2, 3]);
let calls = 0;

test.for<[string, (x: nd.NDArray) => unknown]>([
  ['item cannot be traced; choose with where', (x) => x.add(x.slice(0, 0).item())],
  ['get cannot', (x) => x.get(0, 0)],
  ['toArray cannot', (x) => x.toArray()],
  ['reading data cannot', (x) => x.data[0]],
  ['iterating over elements cannot', (x) => [...x.slice(0)][0]],
  ['a JS operator or Math function cannot', (x) => (Number(x.sum()) > 0 ? x : x.negative())],
  ['the result of any is tested', (x) => (x.less(0).any() ? x : x.negative())],
  ['something else once min was known', (x) => ((m) => (m === 1 ? x.add(m) : x.divide(m)))(x.min())],
  ['something else once sum was known', (x) => x.add(calls++).sum()],
  ['matmul cannot be traced; call it outside', (x) => nd.matmul(x, x.T)],
  ['sort cannot', (x) => nd.sort(x)],
  ['cumsum cannot', (x) => x.cumsum()],
  ['median cannot', (x) => nd.median(x)],
  ['concatenate cannot', (x) => nd.concatenate([x, x])],
  ['diff with prepend cannot', (x) => nd.diff(x, { prepend: 0 })],
  ['fullLike of a traced value cannot', (x) => nd.fullLike(x, x)],
  ['allclose cannot', (x) => nd.allclose(x, x)],
  ['add of a list cannot', (x) => nd.add([x, x], 1)],
  ['add with out cannot', (x) => x.add(1, { out: nd.zerosLike(x) })],
  ['fill cannot', (x) => x.add(1).fill(0)],
  ['assign cannot', (x) => nd.zerosLike(x).assign(x)],
  ['set on an array that the function reads', (x) => [x.add(1), a.set(0, 0, 1)][0]],
  ['fill on an array that the function reads', (x) => x.add(large).add(large.fill(1))],
  ['returned [an instance of NDArray', (x) => [x]],
  ['returned an instance of Promise', async (x) => x],
  ['over 1000 operations', (x) => new Array(1001).fill(0).reduce((y) => y.add(1), x)],
  [
    'get cannot be',
    (x) => {
      try {
        return x.get(0, 0);
      } catch {
        return x;
      }
    },
  ],
])('refused: %s', ([message, f]) => {
  expect(() => nd.fuse(f as never as (x: nd.NDArray) => nd.NDArray)(a)).toThrow(message);
  expect(a.add(1).get(0, 0)).toBe(2);
});

test('a traced array is refused outside its call', () => {
  let kept = a;
  nd.fuse((x) => (kept = x.add(1)))(a);
  const uses = [() => kept.add(1), () => kept.sum(), () => kept.T, () => kept.copy(), () => kept.get(0, 0)];
  for (const use of [...uses, () => nd.fuse((x) => x.add(kept))(a), () => nd.fuse((x) => x)(kept)])
    expect(use).toThrow('outside the call that made it');
});

test('the longest function runs, as one pass or as many', () => {
  const x = nd.rng(1).normal([3, 300]);
  const chain = (y: nd.NDArray) => new Array(1000).fill(0).reduce((z) => z.add(1), y);
  const passes = (y: nd.NDArray) =>
    new Array(1000).fill(0).reduce((z, _, i) => z.reshape(i % 2 ? 3 : 2, -1).add(1), y);
  const stencils = (y: nd.NDArray) =>
    new Array(40).fill(0).reduce((z) => z.slice('1:').add(z.slice(':-1')), y.reshape(-1));
  for (const f of [chain, passes, stencils]) expectSameBits(nd.fuse(f)(x), f(x));
});

test("the operations' own errors are raised, and leave out as it was", () => {
  const out = nd.full([80_000], 7, { dtype: 'int32' });
  const whole = nd.ones([80_000], { dtype: 'int32' });
  whole.set(-1, 0);
  expect(() => nd.fuse((x) => x.power(x.subtract(1)))(whole, { out })).toThrow('power: ');
  const lastNan = nd.fuse((x) => nd.nanargmin(x.divide(x).slice(':, None'), { axis: 1 }).add(1));
  expect(() => lastNan(whole, { out })).toThrow('holds only NaN');
  expect(() => nd.fuse((x) => x.add(0.5))(whole, { out })).toThrow('out is int32 but the result is float64');
  expect(() => nd.fuse((x) => x.slice('1:').add(1))(whole, { out })).toThrow('out has shape [80000]');
  expect(out.equal(7).all()).toBe(true);
  expect(() => nd.fuse((x) => x.add(x.T))(a)).toThrow('add: shapes [2, 3] and [3, 2]');
  expect(() => nd.fuse((x) => x.sum({ axis: 2 }))(a)).toThrow('sum: axis is 2');
});

test('one out serves many calls and functions', () => {
  const out = nd.zerosLike(a);
  const scale = nd.fuse((x, by: number) => x.multiply(by));
  expectSameBits(scale(a, 2, { out }), a.multiply(2));
  expectSameBits(scale(a.add(1), 3, { out }), a.add(1).multiply(3));
  expectSameBits(nd.fuse((x) => x.sqrt())(a, { out }), a.sqrt());
});

test('out may be wider in shape and narrower in dtype', () => {
  const out = nd.zeros([2, 2], { dtype: 'float32' });
  nd.fuse((x) => x.divide(7).sum({ axis: 1 }))(a, { out });
  expectSameBits(out, nd.broadcastTo(a.divide(7).sum({ axis: 1 }), [2, 2]).astype('float32'));
  expect(
    nd
      .fuse((x) => x.sum())(a, { out })
      .get(1, 1),
  ).toBe(24);
});

test('bad calls are refused', () => {
  const f = nd.fuse((x, y) => x.add(y)) as (...args: unknown[]) => unknown;
  expect(() => nd.fuse(3 as never)).toThrow('fuse: f is 3');
  expect(() => f(a)).toThrow(/^add: .*undefined/);
  expect(() => f(a, 'b')).toThrow("argument 1 is 'b'");
  expect(() => f(a, a, { output: a })).toThrow("unknown option 'output'");
});

test('asarray converts a traced array', () => {
  expect(
    nd
      .fuse((x) => nd.asarray(x.add(0.5), { dtype: 'int32' }))([1, 2])
      .toArray(),
  ).toEqual([1, 2]);
});

test('temporaries are not stored', () => {
  const [points, centroids] = [nd.rng(1).normal([500, 300]), nd.rng(2).normal([250, 300])];
  const limit = process.resourceUsage().maxRSS * 1024 + 100e6;
  // A higher peak from before would hide them.
  expect(limit).toBeLessThan(process.memoryUsage.rss() + 250e6);
  // Eagerly, the differences take 300 MB.
  nd.fuse((p, c) => p.slice(':, None').subtract(c).norm({ axis: 2 }).argmin({ axis: 1 }))(points, centroids);
  expect(process.resourceUsage().maxRSS * 1024).toBeLessThan(limit);
});
