// The plane in which points of many columns are most spread out: their first two principal components.
import * as nd from 'ndshare';

const SAMPLE_VALUES = 2 ** 19;
const MIN_SAMPLE_ROWS = 100;

/** A picture needs a good plane, not the best one, so the power method may stop before it converges. */
const ROUNDS = 30;

function unit(vector: nd.NDArray): nd.NDArray {
  return nd.divide(vector, Number(nd.norm(vector)) || 1);
}

/** Two functions that each give a coordinate to every row of an array. Columns count in units of `scales`. */
export function principalComponents(
  points: nd.NDArray,
  scales: nd.NDArray<'float64'>,
): ((rows: nd.NDArray) => Float64Array)[] {
  const [count, width] = points.shape;
  const step = Math.ceil(count / Math.max(MIN_SAMPLE_ROWS, SAMPLE_VALUES / width));
  const sample = points.slice(`::${step}`).astype('float64');
  const mean = nd.mean(sample, { axis: 0 });
  let rest = unit(nd.divide(nd.subtract(sample, mean), scales));
  const random = nd.rng(0);
  return [0, 1].map(() => {
    let direction = unit(random.normal([width, 1]));
    for (let round = 0; round < ROUNDS; round++) {
      direction = unit(nd.matmul(rest.T, nd.matmul(rest, direction)));
    }
    rest = nd.subtract(rest, nd.multiply(nd.matmul(rest, direction), direction.T));
    const weights = nd.divide(direction.slice(':, 0'), scales);
    const origin = nd.dot(mean, weights);
    return (rows) => nd.subtract(nd.matmul(rows, weights), origin).astype('float64').data;
  });
}
