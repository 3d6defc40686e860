// The bound on partitions, from source, so that the test can count what a search visits.
import { expect, test, vi } from 'vitest';
import { Visitor } from '../../src/neighbors/partitions/visitor.js';
import { Shortlist } from '../../src/neighbors/scan/shortlist.js';
import { VectorIndex } from '../../src/vector-index/vector-index.js';
import { kernels } from '../neighbors/kernels.js';
import { naiveKnn } from '../neighbors/naive.js';
import { METRICS, sample } from '../neighbors/samples.js';
import { plain } from './samples.js';

vi.mock('../../src/kernels/distance.js', async () => {
  const { kernels } = await import('../neighbors/kernels.js');
  return { distanceKernels: () => kernels };
});

// From source there is no addon to convert rows with.
vi.mock('../../src/kernels/elementwise.js', () => ({}));

test.each(METRICS)('under %s, far clusters are skipped, and the near one is coded finely', (metric) => {
  const [rows, queries] = [sample('farClusters', 3000, 24, 1), sample('farClusters', 9, 24, 2)];
  const index = new VectorIndex({ dimensions: 24, metric, dtype: 'float64' });
  index.add(rows);
  index.train({ partitions: 30 });
  const [visits, measures] = [
    vi.spyOn(Visitor.prototype, 'add'),
    vi.spyOn(Shortlist.prototype, 'measureRest'),
  ];
  const { indices, distances } = naiveKnn(rows.toArray(), queries.toArray(), 5, metric);
  expect(plain(index.search(queries, { k: 5 }))).toEqual({ ids: indices, distances });
  expect(visits.mock.calls.length).toBeLessThan(0.5 * 9 * 30);
  const measured = measures.mock.results.reduce((sum, { value }) => sum + value, 0);
  // Under cosine these rows differ by less than the loop's own rounding.
  if (kernels.filter && metric !== 'cosine') expect(measured).toBeLessThan(9 * 100);
  vi.restoreAllMocks();
});
