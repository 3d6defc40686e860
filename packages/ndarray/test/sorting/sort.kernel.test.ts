import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { filled, flat, lanesOf, views } from '../reductions/lanes.js';

const settings = { seed: 9, numRuns: Number(process.env.RUNS ?? 20) };
const compare = (a: number, b: number) => (a < b ? -1 : a > b ? 1 : +Number.isNaN(a) - +Number.isNaN(b));
const orderOf = (lane: number[], sign = 1) =>
  lane.map((_, i) => i).sort((i, j) => sign * compare(lane[i], lane[j]));

/** Far quicker than toEqual, and it too tells 0 from -0. */
function expectSame(actual: number[][], expected: number[][]) {
  const [x, y] = [actual.flat(), expected.flat()];
  expect([x.length, x.findIndex((value, i) => !Object.is(value, y[i]))]).toEqual([y.length, -1]);
}

function checkOrder(a: nd.NDArray, axis: number, k: number) {
  const lanes = lanesOf(a, [axis]);
  const orders = lanes.map((lane) => orderOf(lane));
  const sorted = orders.map((order, l) => order.map((i) => lanes[l][i]));
  expectSame(lanesOf(nd.sort(a, { axis }), [axis]), sorted);
  expectSame(lanesOf(a.copy().sort({ axis }), [axis]), sorted);
  expectSame(lanesOf(nd.argsort(a, { axis }), [axis]), orders);
  expectSame(
    lanesOf(nd.topk(a, k, { axis, largest: false }).indices, [axis]),
    orders.map((order) => order.slice(0, k)),
  );
  expectSame(
    lanesOf(nd.topk(a, k, { axis }).indices, [axis]),
    lanes.map((lane) => orderOf(lane, -1).slice(0, k)),
  );
  const picked = nd.takeAlongAxis(a, nd.argpartition(a, k - 1, { axis }), { axis });
  for (const parted of [nd.partition(a, k - 1, { axis }), picked]) {
    const wrong = lanesOf(parted, [axis]).findIndex((lane, l) => {
      const sides = [...lane.slice(0, k - 1).sort(compare), lane[k - 1], ...lane.slice(k).sort(compare)];
      return sides.some((value, i) => compare(value, sorted[l][i]) !== 0);
    });
    expect(wrong).toBe(-1);
  }
}

test('sorting, partitions and topk match a stable sort in JS', () => {
  const property = fc.property(views(), fc.nat(), fc.nat(), (a, pick, k) => {
    const axis = pick % a.ndim;
    checkOrder(a, axis, 1 + (k % a.shape[axis]));
  });
  fc.assert(property, settings);
});

test('every length up to the largest network sorts', () => {
  for (const dtype of ['float32', 'float64'] as const) {
    const values = filled([300], dtype, 3, 100, 0.05);
    const prefixes = Array.from({ length: 300 }, (_, n) => values.slice(`:${n + 1}`));
    expectSame(
      prefixes.map((a) => flat(nd.sort(a))),
      prefixes.map((a) => flat(a).sort(compare)),
    );
  }
});

test.each<[string, (i: number) => number]>([
  ['rising', (i) => i],
  ['falling', (i) => -i],
  ['constant', () => 7],
  ['all NaN', () => NaN],
  ['organ pipe', (i) => Math.abs(i - 2500)],
  ['sawtooth', (i) => i % 313],
  ['powers of two', (i) => (i % 2 ? -1 : 1) * 2 ** (((i * 37) % 2000) - 1000)],
  ['last bits only, beside an outlier', (i) => (i === 9 ? -1e300 : 1 + ((i * 7919) % 4001) * Number.EPSILON)],
])('%s input sorts', (_, value) => {
  checkOrder(nd.array(Array.from({ length: 5000 }, (_, i) => value(i))), 0, 1234);
});

test('64-bit integers sort by every bit', () => {
  const words = Array.from({ length: 999 }, (_, i) => (BigInt(i % 4) << 62n) + BigInt((i * 31) % 101));
  const a = nd.array(BigUint64Array.from([...words, 2n ** 64n - 1n]));
  checkOrder(a, 0, 300);
  checkOrder(a.view('int64'), 0, 300);
});

test('medians match sorted lanes, with and without NaN', () => {
  const middle = (lane: number[]) => (lane[(lane.length - 1) >> 1] + lane[lane.length >> 1]) / 2 + 0;
  const property = fc.property(views(['int16', 'uint32', 'float64']), fc.nat(), (a, pick) => {
    const axis = pick % a.ndim;
    const lanes = lanesOf(a, [axis]).map((lane) => lane.sort(compare));
    const skipping = lanes.map((lane) => middle(lane.filter((x) => !Number.isNaN(x))));
    const keeping = lanes.map((lane) => (lane.includes(NaN) ? NaN : middle(lane)));
    const found = [nd.nanmedian(a, { axis }), nd.median(a, { axis })];
    expectSame(
      found.map((medians) => flat(medians).map((x) => x + 0)),
      [skipping, keeping],
    );
  });
  fc.assert(property, settings);
});
