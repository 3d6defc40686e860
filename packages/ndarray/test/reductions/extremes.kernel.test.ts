// Extremes along dense lanes, which have native loops of their own.
import * as nd from 'ndshare';
import { expect, test } from 'vitest';

const LENGTHS = [64, 65, 500, 1030];

test.for(['float32', 'float64', 'int32', 'uint64'] as const)(
  'argmax of %s finds the first of a tie, wherever it lies',
  (dtype) => {
    for (const n of LENGTHS) {
      const places = nd.arange(n);
      const steps = nd.greaterEqual(places, places.reshape(n, 1)).astype(dtype);
      expect(Array.from(nd.argmax(steps, { axis: 1 }).data, Number)).toEqual([...places.data]);
    }
  },
);

test.for(['float32', 'float64'] as const)(
  'nanmin and nanmax of %s find the one number among NaN',
  (dtype) => {
    for (const n of LENGTHS) {
      for (const last of [-2, 0, Infinity, -Infinity, Number.NaN]) {
        const expected = Array.from({ length: n }, (_, i) => (i < n - 1 ? i - 40.5 : last));
        const a = nd.full([n, n], Number.NaN, { dtype });
        for (let i = 0; i < n; i++) a.data[i * n + i] = expected[i];
        expect([...nd.nanmin(a, { axis: 1 }).data]).toEqual(expected);
        expect([...nd.nanmax(a, { axis: 1 }).data]).toEqual(expected);
        const numbers = expected.filter((x) => !Number.isNaN(x));
        expect([nd.nanmin(a), nd.nanmax(a)]).toEqual([Math.min(...numbers), Math.max(...numbers)]);
      }
    }
  },
);
