import * as nd from 'ndshare';
import { expect, test, vi } from 'vitest';
import { knn } from '../../src/neighbors/knn.js';
import { kernels } from './kernels.js';
import { naiveKnn } from './naive.js';
import { plain, sample } from './samples.js';

vi.mock('../../src/kernels/distance.js', async () => {
  const { kernels } = await import('./kernels.js');
  return { distanceKernels: () => kernels };
});

test('wider codes are tried where narrow ones rule out too little, and dropped if they do no better', () => {
  const [data, queries] = [12_000, 400].map((rows, seed) =>
    sample('gaussian', rows, 24, seed).add(
      nd.tile(sample('gaussian', 40, 24, 9).multiply(1e6), [rows / 40, 1]),
    ),
  );
  const open = kernels.filter && vi.spyOn(kernels.filter, 'open');
  const expected = naiveKnn(data.toArray(), queries.slice('::57').toArray(), 3);
  const { indices, distances } = knn(data, queries, { k: 3 });
  expect(plain({ indices: indices.slice('::57'), distances: distances.slice('::57') })).toEqual(expected);
  const used = new Set(open?.mock.calls.map(([, , bits]) => bits));
  expect([...used]).toEqual(kernels.filter?.widths ?? []);
});
