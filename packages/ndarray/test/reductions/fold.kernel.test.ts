import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { filled, flat, lanesOf, views } from './lanes.js';

const byName = { ...nd };
const settings = { seed: 5, numRuns: Number(process.env.RUNS ?? 30) };
const axesOf = (a: nd.NDArray, mask: number) => a.shape.map((_, i) => i).filter((i) => (mask >> i) & 1);
const add = (values: number[]) => values.reduce((sum, x) => sum + x, 0);
const present = (values: number[]) => values.filter((x) => !Number.isNaN(x));
const variance = (values: number[]) => {
  const mean = add(values) / values.length;
  return add(values.map((x) => (x - mean) ** 2)) / values.length;
};

function place(lane: number[], sign: number, skipNan: boolean): number {
  if (!skipNan && lane.some(Number.isNaN)) return lane.findIndex(Number.isNaN);
  let best = lane.findIndex((x) => !Number.isNaN(x));
  lane.forEach((x, i) => {
    if (sign < 0 ? x < lane[best] : x > lane[best]) best = i;
  });
  return best;
}

const NAIVE: Record<string, (lane: number[]) => number> = {
  mean: (lane) => add(lane) / lane.length,
  nanmean: (lane) => add(present(lane)) / present(lane).length,
  var: variance,
  nanvar: (lane) => variance(present(lane)),
  min: (lane) => lane[place(lane, -1, false)],
  max: (lane) => lane[place(lane, 1, false)],
  nanmin: (lane) => lane[place(lane, -1, true)] ?? NaN,
  nanmax: (lane) => lane[place(lane, 1, true)] ?? NaN,
  countNonzero: (lane) => lane.filter((x) => x !== 0).length,
  any: (lane) => +lane.some((x) => x !== 0),
  all: (lane) => +lane.every((x) => x !== 0),
};

function expectClose(name: string, actual: nd.NDArray, lanes: number[][], naive: (lane: number[]) => number) {
  const epsilon = actual.dtype === 'float32' ? 1e-7 : 1e-12;
  const wrong = flat(actual).findIndex((value, l) => {
    const [x, y] = [Number(value), naive(lanes[l])];
    const scale = Math.abs(y) + Math.abs(lanes[l].find((v) => Number.isFinite(v) && v !== 0) ?? 0);
    return !(x === y || Object.is(x, y) || (Number.isFinite(y) && Math.abs(x - y) <= epsilon * scale));
  });
  expect(wrong, name).toBe(-1);
  expect(actual.size).toBe(lanes.length);
}

test('reductions match plain loops over any axes of any view', () => {
  const property = fc.property(views(), fc.integer({ min: 1, max: 7 }), (a, mask) => {
    const axis = axesOf(a, mask);
    const lanes = lanesOf(a.astype('float64'), axis);
    for (const [name, naive] of Object.entries(NAIVE))
      expectClose(name, byName[name](a, { axis }), lanes, naive);
    for (const ord of axis.length === 1 ? [1, 2, 3] : []) {
      const naive = (lane: number[]) => add(lane.map((x) => Math.abs(x) ** ord)) ** (1 / ord);
      expectClose(`norm ${ord}`, nd.norm(a, { axis, ord }), lanes, naive);
    }
  });
  fc.assert(property, settings);
});

test('integer sums and products are exact, and wrap at 64 bits', () => {
  const integers = views(['bool', 'int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64']);
  const property = fc.property(integers, fc.integer({ min: 1, max: 7 }), (a, mask) => {
    const axis = axesOf(a, mask);
    const lanes = lanesOf(a, axis).map((lane) => lane.map(BigInt));
    const wrap = (x: bigint) => (a.dtype.startsWith('u') ? BigInt.asUintN : BigInt.asIntN)(64, x);
    expect(flat(nd.sum(a, { axis })).join()).toBe(lanes.map((l) => l.reduce((x, y) => wrap(x + y))).join());
    expect(flat(nd.prod(a, { axis })).join()).toBe(lanes.map((l) => l.reduce((x, y) => wrap(x * y))).join());
  });
  fc.assert(property, settings);
});

test('argmin and argmax find the first extreme, along an axis or in row-major order', () => {
  const property = fc.property(views(), fc.nat(3), (a, pick) => {
    const axis = pick < a.ndim ? pick : undefined;
    const lanes = lanesOf(a, axis === undefined ? axesOf(a, 7) : [axis]);
    for (const name of ['argmin', 'argmax', 'nanargmin', 'nanargmax']) {
      const expected = lanes.map((lane) =>
        place(lane, name.endsWith('min') ? -1 : 1, name.startsWith('nan')),
      );
      const run = () => flat(byName[name](a, { axis, keepdims: true })).join();
      if (expected.includes(-1)) expect(run).toThrow(/only NaN/);
      else expect(run(), name).toBe(expected.join());
    }
  });
  fc.assert(property, settings);
});

test('ties and NaNs are settled across the parts of a long axis', () => {
  const a = nd.array(new Float64Array(100_000));
  for (const i of [40_000, 70_000]) a.set(i, -1);
  expect(nd.argmin(a)).toBe(40_000);
  for (const i of [66_000, 99_000]) a.set(i, NaN);
  expect([nd.argmin(a), nd.argmax(a), nd.nanargmin(a), nd.nanargmax(a)]).toEqual([66_000, 66_000, 40_000, 0]);
  expect([nd.min(a), nd.nanmin(a), nd.nansum(a)]).toEqual([NaN, -1, -2]);
});

test('norm neither overflows nor underflows', () => {
  expect(nd.norm(Float32Array.of(1e-23, 0))).toBe(Math.fround(1e-23));
  expect(nd.norm([3e200, 4e200]) / 5e200).toBeCloseTo(1, 15);
  const rows = nd.array([1, 2 ** 1000, 2 ** -1074, 0, 2 ** -520].map((x) => [3 * x, -4 * x]));
  expect(flat(nd.norm(rows, { axis: 1 }))).toEqual([5, 5 * 2 ** 1000, 5 * 2 ** -1074, 0, 5 * 2 ** -520]);
  expect(nd.norm([1e200, 1e200], { ord: 4 }) / 1e200).toBeCloseTo(2 ** 0.25, 14);
  expect(nd.norm([1e-200, 1e-200], { ord: -2 }) / 1e-200).toBeCloseTo(Math.SQRT1_2, 14);
});

test('2²⁵ float32 ones sum exactly along any axis', () => {
  const ones = nd.broadcastTo(nd.ones([2], { dtype: 'float32' }), [2 ** 25, 2]);
  expect(nd.sum(ones.slice(':, 0'))).toBe(33554432);
  expect(nd.sum(ones, { axis: 0 }).toArray()).toEqual([33554432, 33554432]);
});

test('elements past 4 GiB are reached', () => {
  // Untouched pages take no memory.
  const far = nd.zeros([2 ** 29 + 4096]).slice('-2048:');
  far.set(1000, -7);
  expect([nd.sum(far), nd.argmin(far), nd.norm(far), nd.sort(far).get(0)]).toEqual([-7, 1000, 7, -7]);
});

test('a sum is pairwise, and a product goes in order', () => {
  const tenths = nd.array(new Float64Array(1_000_000).fill(0.1));
  expect(Math.abs(nd.sum(tenths) - 100_000)).toBeLessThan(1e-10);
  const counting = nd.array(Float64Array.from({ length: 90_000 }, (_, i) => i));
  expect([nd.prod(counting), nd.prod(counting.reshape(300, 300).T)]).toEqual([0, 0]);
});

test('float sums have the same bits on every back end', () => {
  const a = filled([70, 1001], 'float64', 1);
  const sums = [
    nd.sum(a),
    nd.sum(nd.sum(a, { axis: 0 })),
    nd.sum(nd.var(a, { axis: 1 })),
    nd.norm(a.slice('::2')),
  ];
  expect(sums).toEqual([23267.03313551843, 23267.03313551843, 234291.58090456136, 10822.246111255181]);
});
