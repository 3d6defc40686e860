// Each linalg function of the addon accepts a sound call, and refuses it with any one array too short.
import { describe, expect, test } from 'vitest';
import { addon } from '../neighbors/kernels.js';

const doubles = (length: number) => new Float64Array(length).fill(1);
const vector = (length: number) => [doubles(length), 0, 1, 0];
const byRows = () => [doubles(6), 0, 2, 1];
const byColumns = () => [doubles(6), 0, 1, 3];

const CALLS: Record<string, unknown[]> = {
  dotRows: [3, 2, 1, ...vector(3), ...byRows(), ...vector(2)],
  addColumns: [3, 2, 1, ...vector(3), ...byColumns(), ...vector(2)],
  addSymmetric: [3, 2, 1, ...vector(3), ...byColumns(), ...vector(3)],
  substitute: [3, 2, 0, doubles(9), 0, 3, 1, ...byRows()],
  swapRows: [3, 2, ...byRows(), Int32Array.of(2, 1)],
  largestMagnitude: [3, 2, ...byColumns()],
  divideVector: [3, 2, ...vector(3)],
  secularTerms: [doubles(3), doubles(3), 0, 0, 0.5, 3, doubles(4), ...vector(3)],
};

describe.runIf(addon)('the addon', () => {
  const call = (name: string, args: unknown[]) => () => addon[name](...args);

  test.each(Object.entries(CALLS))('checks the arrays of %s', (name, args) => {
    expect(call(name, args)).not.toThrow();
    for (const [i, arg] of args.entries()) {
      if (arg instanceof Float64Array) expect(call(name, args.with(i, arg.subarray(1)))).toThrow();
    }
  });

  test('checks pivots, and that what must be dense is', () => {
    for (const pivots of [[3], [-1], [0, 1, 2, 0]])
      expect(call('swapRows', CALLS.swapRows.with(-1, Int32Array.from(pivots)))).toThrow();
    expect(call('dotRows', CALLS.addColumns)).toThrow('not dense');
    expect(call('addColumns', CALLS.dotRows)).toThrow('not dense');
  });
});
