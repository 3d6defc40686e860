// Arrays among the platform's own objects: typed arrays, clones and proxies.
import { createHash, webcrypto } from 'node:crypto';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { describe, expect, test } from 'vitest';

describe('toTypedArray', () => {
  test.each<nd.DType>(['bool', 'int8', 'uint16', 'int64', 'float32', 'float64'])(
    'copies any %s view',
    (dtype) => {
      const a = nd.arange(12_000).reshape(120, 100).mod(7).astype(dtype);
      for (const view of [
        a,
        a.T,
        a.slice('1:3, ::-40'),
        a.slice(2, 3),
        a.slice(':0'),
        nd.broadcastTo(a.slice(1), [2, 100]),
      ]) {
        const data = view.toTypedArray();
        expect(data.constructor).toBe(a.data.constructor);
        expect(data.buffer).toBeInstanceOf(ArrayBuffer);
        expect(data.buffer.byteLength).toBe(view.size * data.BYTES_PER_ELEMENT);
        expect([...data].map(Number)).toEqual([...view.flat].map(Number));
      }
    },
  );

  test('suits Response, crypto.subtle and Buffer', async () => {
    const data = nd.array([97, 98, 99], { dtype: 'uint8' }).toTypedArray();
    expect(await new Response(data).text()).toBe('abc');
    expect(Buffer.from(data.buffer).toString()).toBe('abc');
    const digest = await webcrypto.subtle.digest('SHA-256', data);
    expect(Buffer.from(digest)).toEqual(createHash('sha256').update('abc').digest());
  });
});

describe('a Uint8ClampedArray', () => {
  const values = [300, -5, 1.5, 2.5, NaN, 254.6];
  const indices = [...values.keys()];

  test.each([[values], [nd.array(values)], [new Float32Array(values)]])(
    'clamps what is put (%#)',
    (given) => {
      const [first, second] = [new Uint8ClampedArray(6), new Uint8ClampedArray(new SharedArrayBuffer(6))];
      nd.put(first, indices, given);
      nd.putAlongAxis(second, indices, given);
      expect([first, second]).toEqual([new Uint8ClampedArray(values), new Uint8ClampedArray(values)]);
    },
  );

  test('clamps one value, and a plain Uint8Array still refuses it', () => {
    const pixels = new Uint8ClampedArray(3);
    nd.putAlongAxis(pixels, [0, 2], 400);
    expect([...pixels]).toEqual([255, 0, 255]);
    expect(() => nd.put(new Uint8Array(1), 0, 400)).toThrow('does not fit uint8');
  });
});

describe('a Float16Array', () => {
  // Before Node 24, a typed array under that name stands in.
  const Halves =
    Reflect.get(globalThis, 'Float16Array') ??
    class extends Float64Array {
      get [Symbol.toStringTag]() {
        return 'Float16Array';
      }
    };
  const values = [1.5, -65504, 2 ** -24, Infinity];
  const halves = new Halves([0, ...values]).subarray(1);
  const floats = nd.array(values, { dtype: 'float32' });

  test('is read as float32 wherever an array is', () => {
    expect(nd.array(halves)).toEqual(floats);
    expect(nd.asarray(halves)).toEqual(floats);
    expect(nd.array([halves, halves])).toEqual(nd.stack([floats, floats]));
    expect(nd.add(halves, 1)).toEqual(floats.add(1));
    expect(nd.zeros(4).assign(halves).toArray()).toEqual(values);
    expect(nd.meshgrid(halves)).toEqual([floats]);
    expect(new nd.ArrayBuilder({ rowShape: [4] }).extend([halves]).view().toArray()).toEqual([values]);
    expect(nd.cdist([[1, 1]], [new Halves([4, 5])]).item()).toBe(5);
  });

  test('is mapped in place by the pool, also on shared memory, but is no `out`', async () => {
    const pool = createPool({ workers: 1 });
    const shared = new Halves(new SharedArrayBuffer(8), 0, 1).fill(3);
    await pool.mapIndexed(shared, (value) => value * 2);
    expect(shared[0]).toBe(6);
    await expect(pool.mapIndexed([1], (value) => value, { out: shared })).rejects.toThrow('pass an NDArray');
    await pool.close();
  });

  test('is refused as a place to write', () => {
    expect(() => nd.put(halves, 0, 1)).toThrow('put: cannot write into a Float16Array');
    expect(() => nd.rng(1).shuffle(halves)).toThrow('shuffle: cannot write into a Float16Array');
  });
});

test('a structured clone is refused with the way to copy or send', () => {
  const clone = structuredClone(nd.eye(2));
  for (const use of [() => nd.asarray(clone), () => nd.add(1, clone), () => nd.knn(clone, null)])
    expect(use).toThrow(/copy\(\).*toHandle\(\)/);
  expect(() => nd.asarray(structuredClone(nd.csrFromDense([[1]])) as never)).toThrow('csr()');
});

describe('behind a Proxy', () => {
  /** Wraps all that is read through it too, but for frozen objects and typed arrays, as Vue does. */
  function observed<T>(value: T): T {
    if (typeof value !== 'object' || value === null || Object.isFrozen(value) || ArrayBuffer.isView(value))
      return value;
    return new Proxy(value, { get: (target, key, self) => observed(Reflect.get(target, key, self)) });
  }

  test('an ArrayBuilder works', () => {
    const list = observed(new nd.ArrayBuilder({ rowShape: [2] }));
    list.push([3, 4]);
    list.extend(list).insert(1, [1, 2]).sort().deleteSlice('-1:');
    expect([...list].map((row) => row.toArray())).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect(list.indexOf([3, 4])).toBe(1);
  });

  test('a RingBuffer works', () => {
    const ring = observed(new nd.RingBuffer(3));
    ring.extend([1, 2, 3]).push(4);
    expect([ring.shift(), ...ring]).toEqual([2, 3, 4]);
  });

  test('the other classes work, and pass no proxy on to their results', () => {
    const a = nd.arange(6).reshape(2, 3);
    expect([...new Proxy(a, {}).T.flat]).toEqual([0, 3, 1, 4, 2, 5]);
    expect(observed(nd.rng(1)).normal([3])).toEqual(nd.rng(1).normal([3]));
    expect(nd.fromScijs(observed(nd.toScijs(a)))).toEqual(a);
    const m = observed(nd.csrFromDense(a));
    expect(m.T.toDense()).toEqual(a.T.copy());
    for (const result of [m.astype('int8'), m.slice(':1'), m.transpose(), m.toDense()])
      expect(() => structuredClone(result)).not.toThrow();
  });
});
