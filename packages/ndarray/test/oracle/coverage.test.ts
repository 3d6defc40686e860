import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { readFixtures } from './fixtures.js';

/** Exports with no cases in scripts/oracle/cases, under the reason why. */
const EXEMPT: Record<string, string> = {
  'NumPy has none; checked against naive float64 loops': 'cdist knn knnIndex radiusNeighbors VectorIndex',
  'NumPy has no sparse matrices; checked against dense arrays': 'CsrMatrix csr csrFromCoo csrFromDense isCsr',
  'NumPy has no growable arrays': 'ArrayBuilder RingBuffer',
  "the stream is not NumPy's; checked by its statistics and a digest": 'rng',
  'checked against the ndarray and ndarray-ops packages': 'fromScijs toScijs',
  'NumPy has nothing like it': 'arraySplitOffsets backend fromHandle isNDArray',
  'checked against the eager functions': 'fuse',
  'its methods have cases of their own': 'NDArray',
};

test('every export is checked against NumPy, or has a reason not to be', () => {
  const answered = readFixtures().flatMap(([, cases]) => cases.filter((item) => !item.refused));
  const covered = new Set(answered.map(({ fn }) => fn));
  const uncovered = Object.keys(nd)
    .flatMap((name) => (name === 'linalg' ? Object.keys(nd.linalg).map((key) => `linalg.${key}`) : name))
    .filter((name) => !covered.has(name));
  expect(uncovered.sort()).toEqual(Object.values(EXEMPT).join(' ').split(' ').sort());
});
