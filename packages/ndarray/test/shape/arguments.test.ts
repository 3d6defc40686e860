// What the oracle cannot express: JS values as arguments, and the wording of refusals.
import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';

test('JS arrays serve as masks and indices, and a string may hold several parts', () => {
  const a = nd.arange(24).reshape(2, 3, 4);
  expect(a.at('1, ::-1', [true, false, false, true]).toArray().flat()).toEqual([20, 16, 12, 23, 19, 15]);
  expect(a.at([]).shape).toEqual([0, 3, 4]);
  expect(nd.concatenate([[[1], [2]], 3], { axis: null }).toArray()).toEqual([1, 2, 3]);
});

test('put writes into a typed array that is not shared', () => {
  const data = new Int8Array(3);
  nd.put(data, [0, 2], 5);
  expect([...data]).toEqual([5, 0, 5]);
});

test('a list of 200,000 arrays can be joined', () => {
  expect(nd.stack(Array(200_000).fill(nd.ones(2))).shape).toEqual([200_000, 2]);
});

test('ravelMultiIndex undoes unravelIndex, up to 2⁵³ elements', () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 200_000 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(shapes, fc.maxSafeNat(), fc.constantFrom('C', 'F'), (shape, any, order) => {
    const flat = any % shape.reduce((a, b) => a * b);
    const index = nd.unravelIndex(flat, shape, { order });
    expect(nd.ravelMultiIndex(index, shape, { order })).toBe(flat);
    const arrays = nd.unravelIndex([flat], shape, { order });
    expect(arrays.map((a) => a.item())).toEqual(index);
    expect(nd.ravelMultiIndex(arrays, shape, { order, dtype: 'int64' }).item()).toBe(BigInt(flat));
  });
  fc.assert(property, { seed: 3 });
});

const a = nd.zeros([2, 3]);

test.each<[() => unknown, RegExp]>([
  [() => a.take([0.5]), /take: index 0.5 is not a whole number/],
  [() => a.take([Number.NaN], { mode: 'clip' }), /take: index NaN is not a whole number/],
  [() => a.take([true, false]), /take: the indices are bool/],
  [() => a.at('None, :', [3]), /at: index 3 is out of range for axis 1, which has length 3/],
  [() => a.at([true]), /at: the mask has shape \[1\] but from axis 0 the array has \[2\]/],
  [() => a.at([0], [0], [0]), /at: the index covers 3 axes but the array has 2/],
  [() => a.at(',', [0]), /cannot read/],
  [() => a.setAt([0, 2], 1), /setAt: index 2 is out of range/],
  [() => a.setAt([0, 1]), /setAt: got no index, or no values/],
  [() => nd.broadcastTo(a, [2, 2, 3]).setAt([0], 1), /write to a copy\(\)/],
  [() => nd.slidingWindowView(a, 2, { axis: 1 }).fill(1), /write to a copy\(\)/],
  [() => nd.put([0] as never, 0, 1), /put: cannot write into \[0\]/],
  [() => nd.unravelIndex(6, [2, 3]), /unravelIndex: index 6 is out of range/],
  [() => nd.ravelMultiIndex([1], [2, 3]), /one entry for each axis of \[2, 3\]/],
  [() => nd.ravelMultiIndex([[1], [1]], [1e5, 1e5]), /pass \{ dtype: 'int64' \}/],
  [() => nd.concatenate([a, a.T]), /array 1 has shape \[3, 2\] but array 0 has \[2, 3\]/],
  [() => nd.concatenate(a as never), /pass a list/],
  [() => nd.concatenate([a, a], 1 as never), /options is 1; pass an object such as \{ axis: … \}/],
  [() => nd.split(a, 2, { axis: 1 }), /use arraySplit/],
  [() => nd.tile(a, [1e6, 1e6]), /tile: .* over the limit/],
  [() => nd.repeat(a, -1), /repeat: repeats has -1/],
  [() => nd.pad(a, 1.5), /pad: width has 1.5/],
  [() => nd.pad(a, [1, 2, 3]), /pad: width has shape \[3\]/],
  [() => nd.pad(a, 1, { mode: 'edge', constantValues: 1 }), /leave one of them out/],
  [() => nd.broadcastTo(1, [1e10, 1e10]), /2⁵³ elements or more/],
])('refusal %#', (call, message) => {
  expect(call).toThrow(message);
  expect([...a.data]).toEqual([0, 0, 0, 0, 0, 0]);
});
