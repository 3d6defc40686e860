// A reduction as a node: its checks, its dtype, and how freely it may be cut without changing the eager order.
import { isFloat } from '../core/dtype.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { runInline } from '../core/plan.js';
import { MAX_LENGTH } from '../kernels/constants/fold.js';
import { type Reduction, reductionOf } from '../ops/reductions/axes.js';
import { REDUCTIONS } from '../ops/reductions/plans.js';
import { cut, firstStage } from '../ops/reductions/reduce.js';
import type { NormOptions, ReductionName, SumOptions } from '../ops/reductions/types.js';
import type { Node, Reducing } from './graph.js';

type Options = SumOptions & NormOptions;

const OPTIONS = ['axis', 'keepdims', 'dtype', 'ddof', 'ord'];

/** Scans and medians are no folds. */
export const FOLDS: readonly string[] = Object.keys(REDUCTIONS).filter((name) => !/cum|median/.test(name));

/** Whether the eager plan does more with its input than fold it in parts of a bounded length. */
function needsWhole(name: string, reduction: Reduction, { dtype, ord }: Options): boolean {
  const { array, isReduced, count } = reduction;
  if (array.size === 0) return true;
  if (name === 'norm')
    return (typeof ord === 'number' || ord === 'nuc') && isReduced.filter(Boolean).length === 2;
  if (dtype && !isFloat(dtype) && (dtype === 'bool' || isFloat(array.dtype))) return true;
  return name.endsWith('prod') && (count > MAX_LENGTH || firstStage(reduction, true).reduced.length > 1);
}

/** The direction of the eager fold, if it takes each lane as one part. */
function directionOf(name: string, reduction: Reduction): boolean | undefined {
  const track = name.includes('arg');
  // Whether a product is of floats, and so goes in order, shows only in its plan. Either way is then alike.
  const stages = [
    firstStage(reduction, track),
    ...(name.endsWith('prod') ? [firstStage(reduction, true)] : []),
  ];
  const rounds = stages.map((stage) =>
    cut(stage, { term: 'value', combine: 'add', total: 'float64', track }),
  );
  return rounds.every(({ left }) => left === 1) ? rounds[0].across : undefined;
}

export interface Described extends Pick<Node, 'dtype' | 'shape'> {
  readonly operation: Reducing;
  readonly reduction: Reduction;
}

export function describeReduction(name: ReductionName, a: NDArray, given: Options | undefined): Described {
  // The eager plan, on one element, checks the options and gives the dtype.
  const sample = createArray(a.dtype, a.size === 0 ? a.shape : a.shape.map(() => 1));
  const sampled = runInline(REDUCTIONS[name](sample, given as never));
  const reduction = reductionOf(name, a, given, OPTIONS);
  const { isReduced, scalar } = reduction;
  const options = { ...given, keepdims: !scalar };
  if (Array.isArray(options.axis)) options.axis = options.axis.slice();
  const streams = !needsWhole(name, reduction, options);
  const across = streams && !scalar ? directionOf(name, reduction) : undefined;
  const result = scalar
    ? runInline(REDUCTIONS[name](sample, { ...options, keepdims: true } as never))
    : sampled;
  return {
    dtype: (result as NDArray).dtype,
    shape: a.shape.map((length, axis) => (isReduced[axis] ? 1 : length)),
    operation: { kind: 'reduce', name, options, isReduced, streams, across },
    reduction,
  };
}
