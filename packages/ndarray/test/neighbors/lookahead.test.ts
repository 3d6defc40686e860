import { expect, test } from 'vitest';
import { toNDArray } from '../../src/core/convert.js';
import { Lookahead } from '../../src/neighbors/scan/lookahead.js';
import { TopK } from '../../src/neighbors/top-k.js';
import { RowReader } from '../../src/rows/matrix.js';
import { chunkScratch } from '../../src/rows/scratch.js';

test('many hits bring ceilings that few rows lie within, but k other rows do', () => {
  const [rows, queries, k] = [4000, 50, 1];
  const data = toNDArray(
    'knn',
    Array.from({ length: rows }, (_, i) => [i]),
  );
  const selfRow = rows - queries;
  const block = {
    data,
    queries: new RowReader().range(data, selfRow, queries),
    origin: { metric: 'euclidean', firstRow: 0 },
    collector: new TopK({ self: true, firstQuery: selfRow }, 0, { k }),
    scratch: chunkScratch(),
  };
  const ahead = new Lookahead(block, 0, rows);
  expect(ahead.notice(10 * queries, 200)).toBe(false);
  expect(ahead.notice(200 * queries, 400)).toBe(true);
  const ceilings = ahead.ceilings.subarray(0, queries);
  expect(Math.min(...ceilings)).toBe(1);
  expect(Math.max(...ceilings)).toBeLessThan(Math.sqrt(rows * k));
  expect(ahead.notice(200 * queries, 600)).toBe(false);
});
