import fc from 'fast-check';
import * as nd from 'ndshare';
import { expect, test } from 'vitest';
import { KINDS, LAYOUTS, sample } from '../neighbors/samples.js';
import { expectPrincipal } from './check.js';

// Their variances do not fit in float32.
const { wildRow, tiny, ...kinds } = KINDS;

test('gives eigenvectors of the covariance, for tall and wide data of any kind, dtype and layout', () => {
  const problem = fc.record({
    kind: fc.constantFrom(...Object.keys(kinds)),
    layout: fc.constantFrom(...Object.keys(LAYOUTS)),
    dtype: fc.constantFrom('float32', 'float32', 'float64', 'float64', 'uint8', 'int8', 'int32'),
    shape: fc.constantFrom(
      [2, 1],
      [2, 2],
      [2, 9],
      [9, 9],
      [30, 7],
      [2600, 3],
      [150, 65],
      [12, 1100],
      [66, 70],
    ),
    components: fc.constantFrom(1, 4, 99),
    seed: fc.nat(),
  });
  const property = fc.property(problem, ({ kind, layout, dtype, shape, components, seed }) => {
    const points = sample(kind, ...shape, seed, dtype, layout);
    expectPrincipal(points, nd.pca(points, { components: Math.min(components, ...shape) }));
  });
  fc.assert(property, { seed: 1, numRuns: 25 * Number(process.env.PROPERTY_RUNS ?? 1), unbiased: true });
});

test.each(['float32', 'float64'])(
  'projects %s rows as a plain loop does, whatever rows lie beside them',
  (dtype) => {
    const points = sample('offset', 300, 530, 1, dtype, 'transposed');
    const model = { components: sample('gaussian', 3, 530, 2, dtype), mean: points.slice(7) };
    const projected = nd.pcaTransform(points, model);
    const [mean, components] = [model.mean.toArray(), model.components.toArray()];
    const expected = points
      .toArray()
      .map((row) =>
        components.map((axis) => row.reduce((sum, value, c) => sum + (value - mean[c]) * axis[c], 0)),
      );
    expect(nd.max(nd.abs(projected.subtract(expected)))).toBeLessThan(dtype === 'float32' ? 1e-4 : 1e-12);
    expect(nd.pcaTransform(points.slice(299), model).toArray()).toEqual(projected.slice('299:').toArray());
  },
);
