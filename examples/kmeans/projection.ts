// The plane in which points of many columns are most spread out: their first two principal components.
import * as nd from 'ndshare';

/** A picture needs a good plane, not the best one, so a sample serves. */
const SAMPLE_VALUES = 2 ** 19;
const MIN_SAMPLE_ROWS = 100;

export interface Coordinate {
  readonly name: string;
  readonly values: Float64Array;
  readonly centres: Float64Array;
}

/** With `byCentres` they help to choose the plane, since a few new points may not even span one. */
export function principalPlane(
  points: nd.NDArray,
  centres: nd.NDArray<'float64'>,
  byCentres: boolean,
): Coordinate[] {
  const most = Math.max(MIN_SAMPLE_ROWS, SAMPLE_VALUES / points.shape[1]);
  const sampleOf = (rows: nd.NDArray): nd.NDArray => rows.slice(`::${Math.ceil(rows.shape[0] / most)}`);
  const sample = byCentres ? nd.concatenate([points, centres].map(sampleOf)) : sampleOf(points);
  const model = nd.pca(sample, { components: 2 });
  const [values, marks] = [points, centres].map((rows) => nd.pcaTransform(rows, model));
  return [0, 1].map((i) => {
    const share = byCentres ? '' : ` (${Math.round(100 * model.varianceRatios.get(i))}% of the variance)`;
    return {
      name: `principal component ${i + 1}${share}`,
      values: values.slice(':', i).astype('float64').data,
      centres: marks.slice(':', i).astype('float64').data,
    };
  });
}
