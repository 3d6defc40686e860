import fc from 'fast-check';
import ndarray from 'ndarray';
import ops from 'ndarray-ops';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { elementsOf, SETTINGS, views } from '../core/arbitraries.js';

test('ndarray-ops reads and writes our memory, through any view', () => {
  const property = fc.property(views(5, 1), (a) => {
    const before = elementsOf(a);
    const out = nd.zeros(a.shape.toReversed(), { dtype: a.dtype }).T;
    ops.assign(nd.toScijs(out), nd.toScijs(a));
    expect(elementsOf(out)).toEqual(before);
    if (!a.dtype.startsWith('float')) return;
    ops.addeq(nd.toScijs(a), nd.toScijs(out));
    expect(elementsOf(a)).toEqual(before.map((x) => 2 * Number(x)));
  });
  fc.assert(property, SETTINGS);
});

test('toScijs behaves as the ndarray package does', () => {
  const perAxis = (...values: (number | null)[]) => fc.array(fc.constantFrom(...values), { maxLength: 3 });
  const move = fc.oneof(
    fc.tuple(fc.constantFrom('lo', 'hi', 'pick'), perAxis(null, -1, 0, 1)),
    fc.tuple(fc.constant('step'), perAxis(null, -2, -1, 1, 2)),
    fc.tuple(fc.constant('transpose'), fc.shuffledSubarray([0, 1, 2], { minLength: 3 })),
  );
  const facts = (x: nd.ScijsArray) => [
    x.dtype,
    x.shape,
    x.stride,
    x.offset,
    x.size,
    x.dimension,
    x.get(0, 0, 0),
  ];
  const property = fc.property(views(5, 3, 3), move, (a, [method, args]) => {
    const theirs = ndarray(a.data, [...a.shape], [...a.strides], a.offset);
    const ours = nd.toScijs(a);
    expect(facts(ours[method](...(args as number[])))).toEqual(facts(theirs[method](...args)));
    if (new Set(a.strides.map(Math.abs)).size === 3) expect(ours.order).toEqual(theirs.order);
  });
  fc.assert(property, SETTINGS);
});

test('fromScijs views shared data, and copies other data', () => {
  const shared = ndarray(new Int16Array(new SharedArrayBuffer(12)), [2, 3]);
  const view = nd.fromScijs(shared.step(-1).transpose(1, 0));
  view.set(2, 0, 5);
  expect([view.dtype, shared.get(1, 2)]).toEqual(['int16', 5]);
  nd.toScijs(view).set(0, 1, 6);
  expect(shared.get(0, 0)).toBe(6);
  expect(nd.fromScijs(ndarray([1, 2, 3, 4], [2, 2]).pick(null, 1)).toArray()).toEqual([2, 4]);
});

test('layouts that cannot be exchanged are refused', () => {
  expect(() => nd.fromScijs(ndarray(new Float32Array(3), [2, 2]))).toThrow(/reach elements 0 to 3/);
  expect(() => nd.fromScijs(ndarray({ get() {}, set() {}, length: 1 }))).toThrow(/typed or JS array/);
  expect(() => nd.toScijs(nd.zeros(2 ** 31 + 1, { dtype: 'int8' }))).toThrow(/copy\(\) a slice/);
});
