import { show } from '../core/checks.js';
import { toOperand } from '../core/convert.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { type Plan, runInline } from '../core/plan.js';
import { showShape } from '../core/shape.js';
import { checkNoOptions } from '../linalg/stack.js';
import type { LinalgDType } from '../linalg/types.js';
import { checkSameColumns, toMatrix } from '../rows/matrix.js';
import { checkValues } from '../rows/records.js';
import { centred } from './centred.js';
import { productOf } from './product.js';
import type { Float } from './slab.js';

/** What `pcaTransform` needs of a result of `pca`. The arrays may have been saved and loaded. */
export interface PcaModel<Components extends ArrayInput = ArrayInput> {
  /** One direction in each row. */
  readonly components: Components;
  /** The point that is projected to zero. */
  readonly mean: ArrayInput;
}

const FN = 'pcaTransform';

function toModel(model: PcaModel): { components: NDArray; mean: NDArray } {
  const missing = (['components', 'mean'] as const).find((name) => model?.[name] === undefined);
  if (missing) {
    const remedy = model instanceof Promise ? 'await it' : 'pass the result of pca, or { components, mean }';
    throw new TypeError(`${FN}: model is ${show(model)}, which has no ${missing}; ${remedy}`);
  }
  const components = toMatrix(FN, 'components', model.components);
  const mean = toOperand(FN, 'mean', model.mean);
  const [, cols] = components.shape;
  // A vector that was saved as CSV comes back as one column.
  if (mean.size !== cols || !mean.shape.includes(cols) || mean.ndim > 2) {
    throw new RangeError(
      `${FN}: mean has shape ${showShape(mean.shape)} but components has ${cols} columns; pass both from one pca`,
    );
  }
  return { components, mean: mean.reshape([1, cols]) };
}

export function* pcaTransformPlan(
  input: ArrayInput,
  model: PcaModel,
  ...surplus: unknown[]
): Plan<NDArray<Float>> {
  checkNoOptions(FN, surplus);
  const points = toMatrix(FN, 'points', input, true);
  const { components, mean } = toModel(model);
  checkSameColumns(FN, 'points', points.shape, 'components', components.shape);
  for (const [name, matrix] of Object.entries({ components, mean, points }))
    yield* checkValues(matrix, { fn: FN, name, metric: 'euclidean', firstRow: 0 });
  const common = ({ dtype }: NDArray): Float =>
    dtype === 'float32' && points.dtype === dtype ? dtype : 'float64';
  const dtype = common(components);
  const centre = mean.astype(dtype === 'float32' ? common(mean) : dtype);
  return yield* productOf(FN, centred(points, centre), components.T.astype(dtype));
}

/**
 * The coordinates of each row of `points` along a model's components, of shape [rows, components]. A 1-d array
 * counts as one row. The mean is subtracted first, so a large offset costs no accuracy. Throws on NaN, Infinity
 * or a value beyond ±1e140.
 *
 * @example
 * const model = nd.pca([[0, 0], [3, 4], [6, 8]], { components: 1 });
 * nd.pcaTransform([[9, 12]], model).get(0, 0); // 10
 */
export function pcaTransform<T extends ArrayInput, C extends ArrayInput>(
  points: T,
  model: PcaModel<C>,
): NDArray<LinalgDType<T, C>>;
export function pcaTransform(points: ArrayInput, model: PcaModel, ...surplus: unknown[]): NDArray {
  return runInline(pcaTransformPlan(points, model, ...surplus));
}
