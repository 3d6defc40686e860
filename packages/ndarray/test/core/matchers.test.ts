// What test runners do with the exported classes.
import assert from 'node:assert';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';

const SAMPLES: Record<string, (x: number) => object> = {
  vector: (x) => nd.array([1, x, NaN]),
  matrix: (x) => nd.full([2, 3], x),
  '0-d': (x) => nd.array(x),
  empty: (x) => nd.zeros([0, x]),
  int64: (x) => nd.array([1n, BigInt(x)]),
  view: (x) => nd.arange(x, x + 6).reshape(2, 3).T,
  sparse: (x) => nd.csrFromDense([[0, x]]),
  builder: (x) => new nd.ArrayBuilder({ rowShape: [2] }).extend([[1, x]]),
  ring: (x) => new nd.RingBuffer(2).extend([0, 1, x]),
  knnIndex: (x) => nd.knnIndex([[1, x]]),
  VectorIndex: (x) => {
    const index = new nd.VectorIndex({ dimensions: 2 });
    index.add([1, x]);
    return index;
  },
  subset: (x) => new nd.VectorIndex({ dimensions: 2 }).subset([x]),
  rng: (x) => nd.rng(x),
  scijs: (x) => nd.toScijs([1, x]),
};

/** Reads every listed member of every object within reach, as Jest does before it prints a diff. */
function readAll(value: unknown, seen = new Set<unknown>()): void {
  if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) return;
  seen.add(value);
  for (let owner = value; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    for (const key of Reflect.ownKeys(owner)) readAll(Reflect.get(value, key), seen);
}

/** `toMatchObject` compares only the public fields of these, and those do not show the rows. */
const OPAQUE = ['knnIndex', 'VectorIndex', 'subset'];
const MATCHERS = ['toEqual', 'toStrictEqual', 'toMatchObject'] as const;

describe.each(Object.entries(SAMPLES))('%s', (name, make) => {
  test.each(OPAQUE.includes(name) ? MATCHERS.slice(0, 2) : MATCHERS)(
    '%s tells equal from unequal',
    (matcher) => {
      expect(make(4))[matcher](make(4));
      expect({ field: make(4) })[matcher]({ field: make(4) });
      expect(() => expect(make(4))[matcher](make(5))).toThrow(
        expect.objectContaining({ name: 'AssertionError' }),
      );
    },
  );

  test('node:assert tells equal from unequal', () => {
    assert.deepStrictEqual(make(4), make(4));
    assert.notDeepStrictEqual(make(4), make(5));
  });

  test('following every getter ends, and throws nothing', () => {
    expect(() => readAll(make(4))).not.toThrow();
  });
});

test('lists compare by their items, whatever they held before', () => {
  const list = new nd.ArrayBuilder().extend(nd.arange(100)).deleteSlice('2:');
  expect(list).toStrictEqual(new nd.ArrayBuilder().extend([0, 1]));
  expect(new nd.RingBuffer(2).extend([7]).extend([0, 1])).toStrictEqual(new nd.RingBuffer(2).extend([0, 1]));
});

test('a view equals its copy once it is copied itself, and dtypes count', () => {
  const row = nd.arange(4).reshape(2, 2).slice(1);
  expect(row.copy()).toStrictEqual(nd.array([2, 3]));
  expect(row.astype('float32')).not.toEqual(nd.array([2, 3]));
});

test('the equality tester of the docs lets a view equal an array of another layout', () => {
  const sameElements = (a: unknown, b: unknown) =>
    nd.isNDArray(a) && nd.isNDArray(b)
      ? a.dtype === b.dtype && nd.arrayEqual(a, b, { equalNan: true })
      : undefined;
  expect.addEqualityTesters([sameElements]);
  expect({ view: nd.arange(3).slice('::-1') }).toEqual({ view: nd.array([2, 1, 0]) });
  expect(nd.arange(3).slice(1)).not.toEqual(nd.array([1]));
});

test('a snapshot holds the elements', () => {
  expect([nd.array(1), nd.arange(4).slice('::-2')]).toMatchInlineSnapshot(`
    [
      1,
      [
        3,
        1,
      ],
    ]
  `);
});
