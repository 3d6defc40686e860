// k-means adds up squared differences, so a column in large units drowns the others.
import * as nd from 'ndshare';

const DOMINANT_SHARE = 0.95;

/** A row of weight 2 counts as two rows here too. */
function deviationsOf(points: nd.NDArray, weights: nd.NDArray<'float64'> | undefined): nd.NDArray<'float64'> {
  if (!weights) return nd.std(points, { axis: 0 }).astype('float64');
  const shares = nd.divide(weights, nd.sum(weights));
  const squares = nd.square(nd.subtract(points, nd.matmul(shares, points)));
  return nd.sqrt(nd.matmul(shares, squares)).astype('float64');
}

/** What to divide each column by, and what the user should know about that. */
export function chooseScales(
  points: nd.NDArray,
  weights: nd.NDArray<'float64'> | undefined,
  columns: readonly string[],
  standardise: boolean,
): { scales: nd.NDArray<'float64'>; notes: string[] } {
  const deviations = deviationsOf(points, weights);
  if (standardise) {
    const counted = weights ? nd.compress(nd.greater(weights, 0), points, { axis: 0 }) : points;
    // By its range, because rounding can leave a constant column with a tiny deviation.
    const isConstant = nd.equal(nd.min(counted, { axis: 0 }), nd.max(counted, { axis: 0 }));
    const scales = nd.where(isConstant, 1, deviations).astype('float64');
    const lost = columns.find((_, i) => !(scales.get(i) > 0 && scales.get(i) < Infinity));
    if (lost !== undefined)
      throw new Error(`--scale cannot square values as tiny or huge as those of ${lost}; change its unit`);
    return {
      scales,
      notes: ['Divided each column by its standard deviation. The centres are in the units of the file.'],
    };
  }
  const widest = nd.argmax(deviations);
  const share = (deviations.get(widest) / nd.norm(deviations)) ** 2;
  const note = `Nearly all the variance is in ${columns[widest]}. To give every column the same weight, add --scale.`;
  return {
    scales: nd.ones([columns.length]),
    notes: columns.length > 1 && share > DOMINANT_SHARE ? [note] : [],
  };
}
