// k-means adds up squared differences, so a column in large units drowns the others.
import * as nd from 'ndshare';

const DOMINANT_SHARE = 0.95;

/** What to divide each column by, and what the user should know about that. */
export function chooseScales(
  points: nd.NDArray,
  columns: readonly string[],
  standardise: boolean,
): { scales: nd.NDArray<'float64'>; notes: string[] } {
  const deviations = nd.std(points, { axis: 0 }).astype('float64');
  if (standardise) {
    // By its range, because rounding can leave a constant column with a tiny deviation.
    const isConstant = nd.equal(nd.min(points, { axis: 0 }), nd.max(points, { axis: 0 }));
    return {
      scales: nd.where(isConstant, 1, deviations).astype('float64'),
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
