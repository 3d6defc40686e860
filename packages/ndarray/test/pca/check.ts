// A result against the definition, by plain float64 loops over JS arrays.
import * as nd from 'ndshare';
import { expect } from 'vitest';

function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Differences from the first row are exact where the offset is large, so these rows lose nothing to it. */
function centre(rows) {
  const offsets = rows.map((row) => row.map((value, c) => value - rows[0][c]));
  const shift = rows[0].map((_, c) => offsets.reduce((sum, row) => sum + row[c], 0) / rows.length);
  return {
    mean: shift.map((value, c) => value + rows[0][c]),
    centred: offsets.map((row) => row.map((value, c) => value - shift[c])),
  };
}

/** The rows are orthonormal eigenvectors of the covariance, with their variances, signs and the mean. */
export function expectPrincipal(points, result) {
  const { mean, centred } = centre(nd.array(points, { dtype: 'float64' }).toArray());
  const [components, variances, ratios] = [result.components, result.variances, result.varianceRatios].map(
    (a) => a.toArray(),
  );
  const epsilon = points.dtype === 'float32' ? 2 ** -23 : 2 ** -52;
  const total = centred.reduce((sum, row) => sum + dot(row, row), 0) / (centred.length - 1);
  const errors = { mean: 0, orthogonality: 0, residual: 0, ratio: 0 };
  const note = (name, error, scale) => {
    errors[name] = Math.max(errors[name], error === 0 ? 0 : Math.abs(error) / scale / epsilon);
  };
  for (const [c, value] of mean.entries())
    note('mean', result.mean.get(c) - value, Math.abs(value) + Math.sqrt(total));
  for (const [i, component] of components.entries()) {
    for (let j = 0; j <= i; j++) note('orthogonality', dot(component, components[j]) - Number(i === j), 1);
    const image = component.map((entry) => -variances[i] * entry);
    for (const row of centred) {
      const along = dot(row, component) / (centred.length - 1);
      for (let c = 0; c < row.length; c++) image[c] += along * row[c];
    }
    note('residual', Math.hypot(...image), total);
    note('ratio', ratios[i] - (total && variances[i] / total), 1);
    expect(Math.max(...component)).toBeGreaterThan(-0.9999 * Math.min(...component));
  }
  for (const [name, error] of Object.entries(errors)) expect(error, name).toBeLessThan(100);
  expect(variances).toEqual(variances.toSorted((a, b) => b - a));
  expect(variances.at(-1)).toBeGreaterThanOrEqual(0);
}

/** Rows whose deviations along random orthonormal directions are exactly these. */
export function withDeviations(rows, cols, deviations, seed) {
  const random = nd.rng(seed);
  const draws = random.normal([rows, deviations.length]);
  const left = nd.linalg.qr(draws.subtract(draws.mean({ axis: 0 }))).q;
  const right = nd.linalg.qr(random.normal([cols, deviations.length])).q;
  return left.multiply(nd.multiply(deviations, Math.sqrt(rows - 1))).matmul(right.T);
}
