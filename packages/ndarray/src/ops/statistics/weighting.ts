// The weights of a covariance's observations.
import { toOperand } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { sameShape, showShape } from '../../core/shape.js';

interface Weighting {
  /** One row of float64, or nothing if all observations count alike. */
  readonly weights?: NDArray;
  /** What the weighted sums of products are divided by. */
  readonly divisor: number;
}

function weightsOf(fn: string, name: string, given: ArrayInput, count: number, whole: boolean): Float64Array {
  const array = toOperand(fn, name, given);
  if (!sameShape(array.shape, [count])) {
    throw new RangeError(
      `${fn}: ${name} has shape ${showShape(array.shape)}; give one weight for each of the ${count} observations`,
    );
  }
  const { data } = array.astype('float64');
  for (let i = 0; i < count; i++) {
    if (data[i] < 0 || (whole && Math.floor(data[i]) !== data[i]))
      throw new RangeError(
        `${fn}: ${name}[${i}] is ${data[i]}; use ${whole ? 'whole ' : ''}numbers from 0 up`,
      );
  }
  return data;
}

export function weightingOf(
  fn: string,
  count: number,
  ddof: number,
  { fweights, aweights }: { fweights?: ArrayInput; aweights?: ArrayInput },
): Weighting {
  if (fweights === undefined && aweights === undefined) return { divisor: count - ddof };
  const f = fweights === undefined ? undefined : weightsOf(fn, 'fweights', fweights, count, true);
  const a = aweights === undefined ? undefined : weightsOf(fn, 'aweights', aweights, count, false);
  const weights = createArray('float64', [1, count], fn);
  const { data } = weights;
  let [total, squares] = [0, 0];
  for (let i = 0; i < count; i++) {
    const importance = a ? a[i] : 1;
    data[i] = f ? f[i] * importance : importance;
    total += data[i];
    squares += data[i] * importance;
  }
  return { weights, divisor: ddof === 0 ? total : total - (ddof * squares) / total };
}
