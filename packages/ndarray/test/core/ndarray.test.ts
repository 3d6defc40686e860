import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import fc from 'fast-check';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { elementsOf, SETTINGS, views } from './arbitraries.js';

const forViews = (check: (a: nd.NDArray) => void) => fc.assert(fc.property(views(), check), SETTINGS);

function posted<T>(value: T): T {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(value);
  const received = receiveMessageOnPort(port2)?.message;
  port1.close();
  return received;
}

describe('views', () => {
  test('reshaping a slice honours its offset', () => {
    const a = nd.arange(16).reshape(4, 2, 2);
    const view = a.slice('2:3').reshape([2, 2]);
    expect(JSON.stringify(view)).toBe('[[8,9],[10,11]]');
    view.set(0, 0, -1);
    expect(a.get(2, 0, 0)).toBe(-1);
  });

  test('every way of reading gives the elements in row-major order', () =>
    forViews((a) => {
      const expected = elementsOf(a);
      expect([...a.flat]).toEqual(expected);
      expect([a.toArray()].flat(5)).toEqual(expected);
      expect([...a.reshape(-1)]).toEqual(expected);
      expect(elementsOf(a.copy())).toEqual(expected);
      expect(elementsOf(nd.array(a.toArray(), { dtype: a.dtype }))).toEqual(expected);
      if (a.ndim > 1) expect([...a].flatMap(elementsOf)).toEqual(expected);
    }));

  test('assigning an overlapping view acts as if it were copied first', () => {
    const a = nd.arange(1000);
    a.slice('1:').assign(a.slice(':-1'));
    expect(a.toArray()).toEqual([0, ...Array(999).keys()]);
    forViews((view) => {
      const expected = elementsOf(view).reverse();
      expect(elementsOf(view.assign(nd.flip(view)))).toEqual(expected);
    });
  });

  test('overlap is seen through another dtype, and through a posted handle', () => {
    const a = nd.arange(100, { dtype: 'int32' });
    a.assign(a.view('uint32').slice('::-1'));
    expect(a.get(-1)).toBe(0);
    a.assign(nd.fromHandle(posted(a.toHandle())).slice('::-1'));
    expect(a.toArray()).toEqual([...Array(100).keys()]);
  });

  test('a handle gives a view of the same memory', () =>
    forViews((a) => {
      const twin = nd.fromHandle(posted(a.toHandle()));
      expect([twin.dtype, twin.shape, elementsOf(twin)]).toEqual([a.dtype, a.shape, elementsOf(a)]);
      twin.fill(0);
      expect(elementsOf(a).some(Boolean)).toBe(false);
    }));

  test('positions past 2³² bytes are exact', () => {
    const a = nd.zeros([3, 2 ** 28]);
    a.slice('-1, -2:').assign([1, 2]);
    expect(a.data[3 * 2 ** 28 - 1]).toBe(2);
    expect(a.slice('2, -1:').view('uint8').toArray()).toEqual([0, 0, 0, 0, 0, 0, 0, 64]);
    expect(nd.fromHandle(posted(a.T.slice('::-1').toHandle())).get(1, 2)).toBe(1);
  });
});

describe('creation', () => {
  test('a typed array keeps its dtype, whatever its realm or subclass', () => {
    expect(nd.array(new Float32Array(2)).dtype).toBe('float32');
    expect(nd.array(runInNewContext('new Int16Array(2)')).dtype).toBe('int16');
    expect(nd.asarray(Buffer.from([1, 2, 3]).subarray(1)).toArray()).toEqual([2, 3]);
    expect(nd.array([new Uint8ClampedArray(2), new Uint8Array(2)]).dtype).toBe('uint8');
  });

  test('asarray copies only what is not shared, and array always copies', () => {
    const shared = new Float32Array(new SharedArrayBuffer(32), 8);
    nd.asarray(shared, { shape: [2, -1] }).set(1, 2, 5);
    nd.array(shared).fill(9);
    expect([...shared]).toEqual([0, 0, 0, 0, 0, 5]);
    expect(nd.asarray(new Float32Array(2)).data.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  test('mixed and empty JS values', () => {
    expect(nd.array([true, 2]).toArray()).toEqual([1, 2]);
    expect(nd.array([1, 2n, true, -3.9], { dtype: 'int8' }).toArray()).toEqual([1, 2, 1, -3]);
    expect(nd.array([[], []]).shape).toEqual([2, 0]);
    expect(nd.full(1, 2n ** 64n - 1n, { dtype: 'uint64' }).item()).toBe(2n ** 64n - 1n);
  });

  test('small arrays do not touch their neighbours on a slab', () => {
    const arrays = Array.from({ length: 600 }, (_, i) => nd.full(i % 40, i % 100, { dtype: 'int8' }));
    expect(arrays.every((a, i) => a.data.length === i % 40 && a.data.every((x) => x === i % 100))).toBe(true);
  });
});

describe('as a JS value', () => {
  test('JSON has nested arrays, and no digit of a 64-bit integer is lost', () => {
    const value = {
      a: nd.eye(2).T,
      big: nd.array([1n, 2n ** 53n + 1n]),
      one: nd.array(7n),
      on: nd.array([true]),
    };
    expect(JSON.stringify(value)).toBe(
      '{"a":[[1,0],[0,1]],"big":[1,"9007199254740993"],"one":7,"on":[true]}',
    );
  });

  test('operators work on a 0-d array, and refuse any other', () => {
    expect(+nd.array(3) * 2).toBe(6);
    expect(() => +nd.ones(2)).toThrow(/shape \[2\] is not a number/);
    expect(`${nd.ones(2)}`).toBe('[1. 1.]');
  });

  test('printing', () => {
    expect(inspect(nd.array([true, false]))).toBe('array([ true, false])');
    expect(inspect(nd.broadcastTo(1, [1e7, 1e7]))).toMatch(/\.\.\.,\n.*shape=\[10000000, 10000000\]\)$/s);
    expect(String(nd.broadcastTo(1, Array(40).fill(2)))).toBe('[...]');
    expect(nd.array2string(nd.arange(2000), { threshold: Infinity })).not.toContain('...');
  });
});

describe('bad input', () => {
  const a = nd.zeros([2, 3], { dtype: 'uint8' });
  const cyclic: unknown[] = [];
  cyclic.push(cyclic);
  const doubled = Array(50)
    .fill(0)
    .reduce((inner) => [inner, inner], []);

  test.each<[() => unknown, RegExp]>([
    [() => a.get(0, 3), /get: index 3 is out of range for axis 1/],
    [() => a.get(-3, 0), /get: index -3 is out of range for axis 0/],
    [() => a.get(0, 0.5), /get: index 0.5 .* not a whole number/],
    [() => a.get(0, Number.NaN), /not a whole number/],
    [() => a.get(0), /got 1 indices for shape \[2, 3\]/],
    [() => a.item(), /item: the array has 6 elements/],
    [() => a.set(0, 0, 256), /set: value 256 does not fit uint8/],
    [() => a.set(0, 0, '1' as never), /set: value is '1'/],
    [() => a.fill(Number.NaN), /fill: value NaN does not fit uint8/],
    [() => a.assign([1, 2, 300]), /assign: value 300 does not fit/],
    [() => a.assign([1, 2]), /shape \[2\] does not broadcast to \[2, 3\]/],
    [() => a.slice('1:x'), /slice: cannot read '1:x'/],
    [() => a.reshape(4, -1), /does not hold 6 elements/],
    [() => a.transpose(0, 0), /name each axis once/],
    [() => a.astype('float16' as never), /astype: dtype is 'float16'/],
    [() => a.T.view('uint16'), /copy\(\) it first/],
    [() => [...nd.array(1)], /not iterable/],
    [() => Array.from(nd.array(1)), /0-d array has no axis/],
    [() => nd.broadcastTo(a, [2, 2, 3]).fill(1), /write to a copy\(\)/],
    [() => nd.broadcastTo(1, [1e5, 1e5]).toArray(), /too many for JS arrays/],
    [() => nd.zeros([1e10, 0]).toArray(), /too many for JS arrays/],
    [() => nd.broadcastShapes([3], [4]), /shapes \[3\] and \[4\] do not broadcast/],
    [() => nd.array([[1, 2], [3, 4], [5]]), /row 2 has shape \[1\] but the first has \[2\]/],
    [() => nd.array([[1, null]] as never), /element \[0\]\[1\] is null/],
    [() => nd.array(new Array(2)), /element \[0\] is undefined/],
    [() => nd.array(['1'] as never), /element \[0\] is '1'/],
    [() => nd.array([1n, 2n ** 63n]), /does not fit int64/],
    [() => nd.array(cyclic as never), /nested over 64 deep/],
    [() => nd.array(doubled), /has over 4294967296 items/],
    [() => nd.array([1], { dtpye: 'int8' } as never), /unknown option 'dtpye'/],
    [() => nd.zeros(2, 3 as never), /zeros: options is 3/],
    [() => nd.zeros(2, a as never), /zeros: options is an instance of NDArray/],
    [() => nd.zeros([2, -1]), /zeros: shape\[1\] is -1/],
    [() => nd.zeros([1e6, 1e6]), /zeros: .* over the limit/],
    [() => nd.arange(300, { dtype: 'uint8' }), /arange: value 299 does not fit uint8/],
    [() => nd.arange(0, Infinity), /arange: stop is Infinity/],
    [() => nd.linspace(-1, 1, 3, { dtype: 'uint8' }), /linspace: value -1 does not fit/],
    [() => nd.fromHandle({} as never), /fromHandle: /],
    [() => nd.fromHandle({ ...a.toHandle(), offset: 1 }), /reach elements 1 to 6/],
  ])('refusal %#', (call, message) => {
    expect(call).toThrow(message);
    expect([...a.data]).toEqual([0, 0, 0, 0, 0, 0]);
  });
});
