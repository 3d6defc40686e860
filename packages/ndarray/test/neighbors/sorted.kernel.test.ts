// Rows that come ever nearer to the queries, so that a scan takes its limits from rows ahead.
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { naiveKnn } from './naive.js';
import { METRICS, plain } from './samples.js';

/** Runs of five equal rows along a curve, so that the k-th distance is a tie. */
function drifting(rows, cols) {
  const row = (_, i) => Array.from({ length: cols }, (_, c) => (c % 2 ? Math.floor(i / 5) : 300 + c));
  return nd.array(Array.from({ length: rows }, row), { dtype: 'int16' });
}

test.each(METRICS)('sorted rows give the bits of the plain loop: %s', (metric) => {
  const data = drifting(1500, 12);
  const queries = data.slice('-1::-61').add(1);
  for (const k of [1, 7]) {
    expect(plain(nd.knn(data, queries, { k, metric }))).toEqual(
      naiveKnn(data.toArray(), queries.toArray(), k, metric),
    );
  }
});

test.each(['cosine', 'manhattan'])('a row sampled from ahead is not its own neighbour: %s', (metric) => {
  const data = drifting(3000, 40).slice('::5');
  expect(plain(nd.knn(data, null, { k: 2, metric }))).toEqual(naiveKnn(data.toArray(), null, 2, metric));
});
