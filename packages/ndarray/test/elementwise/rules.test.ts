import * as nd from 'ndshare';
import { expect, test } from 'vitest';

const bytes = nd.array([1, 200], { dtype: 'uint8' });

test('scalars beside an array bring their kind but not their width', () => {
  expect([1, 1n, true, 1.5].map((scalar) => nd.add(bytes, scalar).dtype)).toEqual([
    'uint8',
    'uint8',
    'uint8',
    'float64',
  ]);
  expect(nd.multiply(Float32Array.of(1), 0.1).dtype).toBe('float32');
  expect(nd.add([true], 1).toArray()).toEqual([2n]);
  expect(nd.less(bytes, 2n ** 80n).toArray()).toEqual([true, true]);
  expect(nd.greater(-1, bytes).toArray()).toEqual([false, false]);
});

test('scalars alone give a scalar, and numbers alone are float64', () => {
  expect([nd.add(1, 2), nd.exp(1), nd.less(1, 2), nd.add(1n, 2n), nd.clip(5, 0, 1)]).toEqual([
    3,
    Math.E,
    true,
    3n,
    1,
  ]);
  expect(nd.where([true, false], 1, 0).toArray()).toEqual([1, 0]);
  expect(nd.where([true, false], 2n ** 63n, 0n).toArray()).toEqual([2n ** 63n, 0n]);
  expect([nd.log(Math.E), nd.log(2), nd.log(1)]).toEqual([1, Math.LN2, 0]);
  expect(nd.add(nd.array(1), 2).shape).toEqual([]);
});

test('int64 and uint64 compare exactly', () => {
  expect(nd.less(BigInt64Array.of(2n ** 62n, -1n), BigUint64Array.of(2n ** 62n + 1n, 0n)).toArray()).toEqual([
    true,
    true,
  ]);
});

test('shapes broadcast', () => {
  expect(nd.add(nd.zeros([1, 1, 50]), nd.zeros([20, 30, 50])).shape).toEqual([20, 30, 50]);
});

test('methods chain, and are not enumerable', () => {
  expect(nd.array([3, -4]).square().add([0, 9]).sqrt().clip(0, 4).greater(3).toArray()).toEqual([
    false,
    true,
  ]);
  expect(Object.keys(nd.NDArray.prototype)).toEqual([]);
});

test('a refused call leaves out as it was', () => {
  const out = nd.array([7, 7], { dtype: 'int32' });
  expect(() => nd.power(Int32Array.of(2, 2), Int32Array.of(1, -1), { out })).toThrow(
    'power: an exponent is -1',
  );
  expect(() => nd.divide(out, 2, { out })).toThrow('divide: out is int32 but the result is float64');
  expect(out.toArray()).toEqual([7, 7]);
});

test.for<[() => unknown, string]>([
  [() => nd.add(nd.zeros([3]), nd.zeros([4])), 'add: shapes [3] and [4] do not broadcast'],
  [() => nd.add(bytes, 300), "add: the scalar 300 does not fit the array's dtype, uint8"],
  [() => nd.add(bytes, 1, { out: nd.zeros([3]) }), "add: out has shape [3]; give it the result's shape, [2]"],
  [() => nd.add(bytes, 1, { out: nd.broadcastTo(nd.zeros([1]), [2]) }), 'add: out maps several indices'],
  [() => nd.add(bytes, 1, { out: [0, 0] as never }), 'add: out is [0, 0]; pass an NDArray'],
  [() => nd.add(bytes, 1, { output: bytes } as never), "add: unknown option 'output'"],
  [() => nd.add(bytes, 1, bytes as never), 'add: '],
  [() => nd.add(bytes, undefined as never), 'add: b is undefined'],
  [() => nd.add(bytes, '1' as never), "add: b is '1'"],
  [() => nd.bitwiseAnd([1], [1]), "bitwiseAnd: the operands' common dtype is float64"],
  [() => nd.round([1], { decimals: 0.5 }), 'round: decimals is 0.5'],
  [() => nd.round([1], 2 as never), 'round: options is 2'],
  [() => nd.isclose(1, 1, { rtol: '1' as never }), "isclose: rtol is '1'"],
  [() => nd.matmul(nd.zeros([2, 3]), nd.zeros([2, 3])), 'a has 3 columns but b has 2 rows'],
  [() => nd.matmul([1], 2), 'matmul: b has no axes'],
  [() => nd.matmul([[1]], [[1]], { out: nd.zeros([1]) }), 'matmul: out has shape [1]'],
])('refusal %#', ([call, message]) => {
  expect(call).toThrow(message);
});

test("clip drops a whole limit at the end of the array's range, as NumPy does", () => {
  const bytes = nd.array([1], { dtype: 'uint8' });
  expect(nd.clip(bytes, 300.5, 255).toArray()).toEqual([300.5]);
  expect(nd.clip(bytes, 300.5, 254).toArray()).toEqual([254]);
});
