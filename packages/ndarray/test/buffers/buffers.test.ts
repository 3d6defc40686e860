import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';

const plain = (item) => (nd.isNDArray(item) ? item.toArray() : item);

/** The positions that Python's start:stop:step selects. */
function selected(length, start, stop, step) {
  const low = step < 0 ? -1 : 0;
  const clamp = (at) => Math.max(low, Math.min(at < 0 ? at + length : at, length + low));
  const positions = [];
  for (let at = clamp(start); step > 0 ? at < clamp(stop) : at > clamp(stop); at += step) positions.push(at);
  return { positions, first: clamp(start) };
}

/** A number that orders the items below. */
const key = (item) =>
  [item].flat(2).reduce((sum, value) => 2n * sum + BigInt(typeof value === 'number' ? 2 * value : value), 0n);

const KINDS = [
  [{ dtype: 'float64' }, (n) => n / 2],
  [{ dtype: 'int8' }, (n) => n - 3],
  [{ dtype: 'uint64' }, (n) => 2n ** 63n + BigInt(n)],
  [{ dtype: 'bool' }, (n) => n > 2],
  [{ dtype: 'float32', rowShape: [2] }, (n) => [n >> 1, n & 1]],
  [{ dtype: 'int16', rowShape: [1, 2] }, (n) => [[n >> 1, n & 1]]],
];

// Each step acts on a builder, and returns what a plain array would hold afterwards.
const LIST_STEPS = {
  push(list, model, { items: [item] }) {
    expect(list.push(item)).toBe(model.length + 1);
    return [...model, item];
  },
  extend: (list, model, { items, i }) => list.extend(i % 2 ? items : items.values()) && [...model, ...items],
  double: (list, model) => (model.length > 50 ? model : list.extend(list) && [...model, ...model]),
  insert: (list, model, { items: [item], i }) => list.insert(i, item) && model.toSpliced(i, 0, item),
  pop(list, model, { i }) {
    if (model.at(i) === undefined) expect(() => list.pop(i)).toThrow(RangeError);
    else expect(plain(list.pop(i))).toEqual(model.splice(i, 1)[0]);
    return model;
  },
  set(list, model, { items: [item], i }) {
    if (model.at(i) !== undefined) return list.set(i, item) ?? model.with(i, item);
    expect(() => list.set(i, item)).toThrow(RangeError);
    return model;
  },
  setRun(list, model, { items, i, j, step }) {
    const { first, positions } = selected(model.length, i, j, 1);
    const isOwn = step < 0 && model.length < 50;
    list.setSlice(`${i}:${j}`, isOwn ? list.view() : items);
    return model.toSpliced(first, positions.length, ...(isOwn ? model : items));
  },
  setStepped(list, model, { items, i, j, step }) {
    const { positions } = selected(model.length, i, j, step);
    const values = positions.map((at) => items[at % items.length]);
    expect(() => list.setSlice(`${i}:${j}:${step}`, [...values, items[0]])).toThrow(/selects/);
    list.setSlice(`${i}:${j}:${step}`, values);
    return model.map((item, at) => values[positions.indexOf(at)] ?? item);
  },
  deleteSlice(list, model, { items, i, j, step }) {
    const stride = items.length % 2 ? step : 1;
    const { positions } = selected(model.length, i, j, stride);
    list.deleteSlice(`${i}:${j}:${stride}`);
    return model.filter((_, at) => !positions.includes(at));
  },
  reverse: (list, model) => list.reverse() && model.reverse(),
  sort: (list, model) => list.sort() && model.sort((a, b) => Number(key(a) - key(b))),
  find(list, model, { items: [item] }) {
    const same = (other) => key(other) === key(item);
    const expected = [model.findIndex(same), model.some(same), model.filter(same).length];
    expect([list.indexOf(item), list.includes(item), list.count(item)]).toEqual(expected);
    return model;
  },
  clear: (list) => list.clear() && [],
};

const RING_STEPS = {
  push: (ring, model, { items: [item] }) => ring.push(item) && [...model, item],
  extend: LIST_STEPS.extend,
  double: (ring, model) => ring.extend(ring.view()) && [...model, ...model],
  shift(ring, model) {
    if (model.length === 0) expect(() => ring.shift()).toThrow(/no items/);
    else expect(plain(ring.shift())).toEqual(model.shift());
    return model;
  },
  clear: LIST_STEPS.clear,
};

function scripts(steps, make) {
  const index = fc.integer({ min: -9, max: 9 });
  const items = fc.array(fc.nat(5).map(make), { minLength: 1 });
  const args = fc.record({ items, i: index, j: index, step: fc.constantFrom(2, -1, -3) });
  return fc.array(fc.tuple(fc.constantFrom(...Object.keys(steps)), args), { maxLength: 30, size: 'max' });
}

test.each(KINDS)('ArrayBuilder %j behaves as a list', (options, make) => {
  const property = fc.property(scripts(LIST_STEPS, make), (script) => {
    const list = new nd.ArrayBuilder(options);
    let model = [];
    for (const [name, args] of script) {
      model = LIST_STEPS[name](list, model, args);
      expect(list.view().toArray()).toEqual(model);
    }
    expect([...list].map(plain)).toEqual(model);
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});

test.each(KINDS)('RingBuffer %j behaves as a bounded queue', (options, make) => {
  const property = fc.property(
    fc.integer({ min: 1, max: 6 }),
    scripts(RING_STEPS, make),
    (capacity, script) => {
      const ring = new nd.RingBuffer(capacity, options);
      const { buffer } = ring.view().data;
      let model = [];
      for (const [name, args] of script) {
        model = RING_STEPS[name](ring, model, args).slice(-capacity);
        expect([ring.view().toArray(), [...ring].map(plain), ring.isFull]).toEqual([
          model,
          model,
          model.length === capacity,
        ]);
        expect(ring.view().data.buffer).toBe(buffer);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('views share memory, and outlive growth and clear', () => {
  const list = new nd.ArrayBuilder().extend([1, 2]);
  const early = list.view();
  list.set(0, 5);
  const capacities = new Set();
  while (list.push(1) < 10_000) capacities.add(list.capacity);
  expect(capacities.size).toBeLessThan(40);
  expect(list.capacity).toBeLessThan(1.5 * list.length);
  const late = list.view();
  list.clear().push(9);
  expect([early.toArray(), late.get(0)]).toEqual([[5, 2], 5]);
});

test('sorting is stable, and NaN is last and can be found', () => {
  const list = new nd.ArrayBuilder({ dtype: 'float32' }).extend([NaN, 0, 0.1, -0, -1]);
  expect([...list.sort()]).toEqual([-1, 0, -0, Math.fround(0.1), NaN]);
  expect([list.indexOf(NaN), list.indexOf(0.1), list.count(0), list.indexOf(0, 2)]).toEqual([4, 3, 2, 2]);
  const rows = new nd.ArrayBuilder({ rowShape: [2] }).extend([
    [1, 9],
    [2, 8],
    [1, 7],
  ]);
  expect(
    rows
      .sort((a, b) => b.get(0) - a.get(0))
      .view()
      .toArray(),
  ).toEqual([
    [2, 8],
    [1, 9],
    [1, 7],
  ]);
  const bytes = new nd.ArrayBuilder({ dtype: 'uint8' }).extend([1, 0]);
  expect([1.5, 257, NaN, 1n].map((value) => bytes.includes(value))).toEqual([false, false, false, true]);
});

test.each([
  () => new nd.ArrayBuilder({ dtype: 'int8', rowShape: [2] }),
  () => new nd.RingBuffer(1, { dtype: 'int8', rowShape: [2] }),
])('a refused item changes nothing', (make) => {
  const list = make().extend([[1, 2]]);
  expect(() => list.push([3, 128])).toThrow(/128 does not fit int8/);
  expect(() => list.push([3])).toThrow(/shape \[1\] but rowShape is \[2\]/);
  expect(() => list.push(3, 4)).toThrow(/second item/);
  expect(() =>
    list.extend([
      [3, 4],
      [5, '6'],
    ]),
  ).toThrow(TypeError);
  expect(list.view().toArray()).toEqual([[1, 2]]);
});

test.each([
  ['int8', -128, 127],
  ['uint8', 0, 255],
  ['int16', -32768, 32767],
  ['uint16', 0, 65535],
  ['int32', -(2 ** 31), 2 ** 31 - 1],
  ['uint32', 0, 2 ** 32 - 1],
])('%s takes its whole range and no more', (dtype, min, max) => {
  const list = new nd.ArrayBuilder({ dtype });
  for (const value of [min, max, 1.9]) list.push(value);
  for (const value of [min - 1, max + 1, NaN]) expect(() => list.push(value)).toThrow(/does not fit/);
  expect([...list]).toEqual([min, max, 1]);
});

test.each([
  ['int8', nd.array([1, 300])],
  ['uint8', new Int8Array([1, -1])],
  ['int32', new Float64Array([1, NaN])],
  ['int64', new BigUint64Array([1n, 2n ** 63n])],
])('an array whose values %s cannot hold is refused, not wrapped round', (dtype, row) => {
  const options = { dtype, rowShape: [2] };
  for (const list of [new nd.ArrayBuilder(options), new nd.RingBuffer(2, options)]) {
    list.push(nd.array([1e30, 7.5, 1e30, -0.5]).slice('1::2'));
    expect(() => list.push(row)).toThrow(/^push: .*does not fit/);
    expect(() => list.extend([[1, 2], row])).toThrow(/^extend: .*does not fit/);
    expect(list.view().astype('float64').toArray()).toEqual([[7, 0]]);
  }
});

test('JSON holds the items', () => {
  const lists = [new nd.ArrayBuilder().extend([1, 2]), new nd.RingBuffer(1).extend([1, 2])];
  expect(JSON.stringify(lists)).toBe('[[1,2],[2]]');
});

test('a comparison that gives booleans is refused', () => {
  expect(() => new nd.ArrayBuilder().extend([2, 1]).sort((a, b) => a > b)).toThrow(/returned false/);
});
