// From source, so that the tests can count what a search visits, and stop it between its steps.
import { expect, test, vi } from 'vitest';
import { Visitor } from '../../src/neighbors/partitions/visitor.js';
import { Shortlist } from '../../src/neighbors/scan/shortlist.js';
import { toQuery } from '../../src/vector-index/query.js';
import { searchPlan } from '../../src/vector-index/search.js';
import { contentsOf, VectorIndex } from '../../src/vector-index/vector-index.js';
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

test('searches that are each dropped after a few steps measure the recall between them', () => {
  const index = new VectorIndex({ dimensions: 8 });
  index.add(sample('gaussian', 1000, 8, 1));
  index.train();
  const attempt = () => {
    const plan = searchPlan(
      1,
      toQuery(contentsOf('search', index), sample('gaussian', 1, 8, 2), { k: 40, recall: 0.9 }),
    );
    let state = plan.next();
    for (let steps = 0; !state.done && steps < 6; steps++) {
      const { task, args, chunks } = state.value;
      state = plan.next(Array.from({ length: chunks }, (_, chunk) => task.run(args, chunk)));
    }
    return state.done;
  };
  const ended = Array.from({ length: 10 }, attempt);
  expect([ended[0], ended[9]]).toEqual([false, true]);
});
