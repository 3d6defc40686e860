// Covariances in two passes: the variables are centred, and then multiplied.

import { checkChoice, checkFlag, checkInteger, checkOptions, show } from '../../core/checks.js';
import { toOperand } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { inStage, type Plan, runInline } from '../../core/plan.js';
import { promoteTypes } from '../../core/promote.js';
import { showShape } from '../../core/shape.js';
import { MAX_ELEMENTS } from '../../core/storage.js';
import { operandCount } from '../arguments.js';
import { converted } from '../elementwise/copies.js';
import { copyPass } from '../elementwise/pass.js';
import { applied, passPlan } from '../elementwise/plan.js';
import { contractPlan } from '../linalg/contract.js';
import { matmulPlan } from '../linalg/plan.js';
import { passOf, reductionOf } from '../reductions/axes.js';
import { narrow, withRank } from '../shape/axes.js';
import { chosenDiagonal } from '../shape/diagonals.js';
import { COVARIANCE_BAND, COVARIANCE_SLAB, FEW_DOTS } from '../tuning.js';
import { meansPlan } from './average.js';
import { weightingOf } from './weighting.js';

type Float = 'float32' | 'float64';

/** Options of `corrcoef`. */
export interface CorrcoefOptions<D extends Float = Float> {
  /** More variables, laid out like the first. They may be given as the second argument instead. */
  y?: ArrayInput;
  /** By default each row is a variable. With false, each column is, and each row is an observation. */
  rowvar?: boolean;
  /** The dtype of the products and the result. float64 by default. */
  dtype?: D;
}

/** Options of `cov`. */
export interface CovOptions<D extends Float = Float> extends CorrcoefOptions<D> {
  /** The divisor is the number of observations less this whole number. 1 by default. */
  ddof?: number;
  /** With true, `ddof` is 0 by default. */
  bias?: boolean;
  /** How often each observation occurred, in whole numbers. */
  fweights?: ArrayInput;
  /** How much each observation counts. */
  aweights?: ArrayInput;
}

/** A function of one or two arrays of variables, with options `O`. */
export type CovarianceFunction<O> = <D extends Float = 'float64'>(
  m: ArrayInput,
  ...rest: [options?: O & { dtype?: D }] | [y: ArrayInput | undefined, options?: O & { dtype?: D }]
) => NDArray<NoInfer<D>>;

const CORRCOEF_OPTIONS = ['rowvar', 'y', 'dtype'];
const COV_OPTIONS = [...CORRCOEF_OPTIONS, 'ddof', 'bias', 'fweights', 'aweights'];

/** One or two matrices, with a row for each variable. */
function variablesOf(fn: string, inputs: readonly ArrayInput[], options: CovOptions): NDArray[] {
  const [first, second = options.y] = inputs;
  if (inputs.length > 2 || (options.y !== undefined && inputs[1] !== undefined))
    throw new TypeError(
      `${fn}: ${show(inputs.at(-1))} is one array too many; pass one or two, then the options`,
    );
  const rowvar = checkFlag(fn, 'rowvar', options.rowvar, true);
  const [m, y] = (second === undefined ? [first] : [first, second]).map((input, p) => {
    const array = toOperand(fn, 'my'[p], input);
    if (array.ndim > 2)
      throw new RangeError(
        `${fn}: ${'my'[p]} has shape ${showShape(array.shape)}; pass a vector or a matrix`,
      );
    // As in NumPy, a `y` of one row is one variable, whatever `rowvar` says.
    return rowvar || array.ndim < 2 || (p === 1 && array.shape[0] === 1) ? withRank(array, 2) : array.T;
  });
  if (!y || m.shape[0] === 0) return [m];
  if (m.shape[1] === y.shape[1]) return [m, y];
  throw new RangeError(
    `${fn}: m has ${m.shape[1]} observations but y has ${y.shape[1]}; make them equal, or check rowvar`,
  );
}

/** The products of the rows of `a` with those of `b`, which are known to be symmetric. */
function* symmetricProduct(fn: string, a: NDArray, b: NDArray): Plan<NDArray> {
  const [count] = a.shape;
  if (count <= COVARIANCE_BAND) return yield* contractPlan(fn, a, b, 0, 1);
  const c = createArray(a.dtype, [count, count], fn);
  const share = (row: number): number => (row / count) ** 2;
  for (let start = 0; start < count; start += COVARIANCE_BAND) {
    const width = Math.min(COVARIANCE_BAND, count - start);
    const out = narrow(narrow(c, 1, start, width), 0, 0, start + width);
    const plan = matmulPlan(narrow(a, 0, 0, start + width), narrow(b, 0, start, width).T, { out });
    yield* inStage(plan, fn, share(start), share(start + width));
    yield* passPlan(copyPass(narrow(narrow(c, 0, start, width), 1, 0, start), narrow(out, 0, 0, start).T));
  }
  return c;
}

/** Room for `length` observations of all the variables. It lies in memory as the first do, unless they are few. */
function slabFor(fn: string, [{ strides }]: NDArray[], count: number, length: number, dtype: Float): NDArray {
  const byRows = count * count <= FEW_DOTS || Math.abs(strides[1]) <= Math.abs(strides[0]);
  return byRows ? createArray(dtype, [count, length], fn) : createArray(dtype, [length, count], fn).T;
}

/** The weighted sums of products of the variables less their means, a slab of observations at a time. */
function* scatter(fn: string, groups: NDArray[], weights: NDArray | undefined, dtype: Float): Plan<NDArray> {
  const count = groups.reduce((sum, group) => sum + group.shape[0], 0);
  if (count * count > MAX_ELEMENTS) {
    throw new RangeError(
      `${fn}: there are ${count} variables, over the limit of ${Math.sqrt(MAX_ELEMENTS)}; ` +
        'each row is one, or with rowvar: false each column',
    );
  }
  const means: NDArray[] = [];
  for (const group of groups) {
    const found = yield* meansPlan(
      passOf(reductionOf(fn, group, { axis: 1, keepdims: true }), 0, 20),
      weights,
      'float64',
    );
    // A mean is rounded no further than the values are: an error in it would add its square to the variance.
    means.push(yield* converted(fn, found.means, promoteTypes(group.dtype, dtype)));
  }
  const [, total] = groups[0].shape;
  const most = Math.max(COVARIANCE_SLAB.observations, Math.ceil(COVARIANCE_SLAB.elements / count));
  const room = (): NDArray => slabFor(fn, groups, count, Math.min(most, total), dtype);
  const [centred, weighted] = [room(), weights && room()];
  function* products(start: number): Plan<NDArray> {
    const part = (a: NDArray, from: number): NDArray => narrow(a, 1, from, Math.min(most, total - start));
    const x = part(centred, 0);
    for (const [p, group] of groups.entries()) {
      const rows = narrow(x, 0, p * groups[0].shape[0], group.shape[0]);
      yield* applied(fn, 'subtract', [part(group, start), means[p]], rows);
    }
    if (weights && weighted) yield* applied(fn, 'multiply', [x, part(weights, start)], part(weighted, 0));
    const share = (done: number): number => 0.05 + 0.95 * Math.min(done / total, 1);
    return yield* inStage(
      symmetricProduct(fn, x, part(weighted ?? x, 0)),
      fn,
      share(start),
      share(start + most),
    );
  }
  const sums = yield* products(0);
  for (let start = most; start < total; start += most)
    yield* applied(fn, 'add', [sums, yield* products(start)], sums);
  return sums;
}

function* covariances(fn: string, inputs: readonly ArrayInput[], options: CovOptions = {}): Plan<NDArray> {
  const dtype = checkChoice(fn, 'dtype', options.dtype ?? 'float64', ['float32', 'float64']);
  const bias = checkFlag(fn, 'bias', options.bias);
  const ddof = checkInteger(fn, 'ddof', options.ddof ?? (bias ? 0 : 1));
  const groups = variablesOf(fn, inputs, options);
  const { weights, divisor } = weightingOf(fn, groups[0].shape[1], ddof, options);
  const c = yield* scatter(fn, groups, weights, dtype);
  return yield* applied(fn, 'divide', [c, Math.max(divisor, 0)], c);
}

const squeezed = (c: NDArray): NDArray => (c.size === 1 ? c.reshape([]) : c);

export function* covPlan(inputs: readonly ArrayInput[], options: CovOptions | undefined): Plan<NDArray> {
  checkOptions('cov', options, COV_OPTIONS);
  return squeezed(yield* covariances('cov', inputs, options));
}

export function* corrcoefPlan(
  inputs: readonly ArrayInput[],
  options: CorrcoefOptions | undefined,
): Plan<NDArray> {
  const fn = 'corrcoef';
  checkOptions(fn, options, CORRCOEF_OPTIONS);
  const c = yield* covariances(fn, inputs, options);
  if (c.size === 1) return squeezed(yield* applied(fn, 'divide', [c, c], c));
  const deviations = yield* applied(fn, 'sqrt', [chosenDiagonal(fn, c, undefined)]);
  yield* applied(fn, 'divide', [c, withRank(deviations, 2).T], c);
  yield* applied(fn, 'divide', [c, deviations], c);
  return yield* applied(fn, 'clip', [c, -1, 1], c);
}

function inline(plan: typeof covPlan): CovarianceFunction<unknown> {
  return (...args: unknown[]) => {
    const count = operandCount(args);
    return runInline(plan(args.slice(0, count) as ArrayInput[], args[count] as CovOptions)) as never;
  };
}

/**
 * The covariance of each pair of variables: the rows of `m`, then those of `y`. For a table with an observation in
 * each row, pass `rowvar: false`. One variable gives a 0-d array. Throws on over two axes, or a negative weight.
 *
 * @example
 * nd.cov([[0, 2], [1, 1], [2, 0]], { rowvar: false }); // [[1, -1], [-1, 1]]
 */
export const cov: CovarianceFunction<CovOptions> = inline(covPlan);

/**
 * Pearson's correlation of each pair of variables, which are laid out as for `cov`. A constant variable gives NaN.
 *
 * @example
 * nd.corrcoef([1, 2, 3], [6, 4, 2]).get(0, 1); // -1
 */
export const corrcoef: CovarianceFunction<CorrcoefOptions> = inline(corrcoefPlan);
