// All that the pool may use of the array package: the public API, the plans behind it, and the means
// to send arrays between threads. Importing it registers every task.

export { kmeansPlan } from './cluster/kmeans.js';
export { checkInteger, checkOptions, show } from './core/checks.js';
export { toNDArray } from './core/convert.js';
export { isBigDType, isFloat, isScalar, toStored } from './core/dtype.js';
export { noteReceived } from './core/handle.js';
export { checkWritable, createArray } from './core/ndarray.js';
export { elementsOf } from './core/nested.js';
export { bufferId, mayOverlap, sameElements } from './core/overlap.js';
export {
  type Plan,
  type Step,
  type StepOptions,
  setCancelCheck,
  taskNamed,
  turn,
  type Wait,
  wait,
} from './core/plan.js';
export { nudgeCollector } from './core/pressure.js';
export type { RowSource } from './core/row-source.js';
export { sameShape, showShape } from './core/shape.js';
export { allocate, isStorage } from './core/storage.js';
export { evaluatePlan } from './fuse/fuse.js';
export type { RULES } from './generated/elementwise.js';
export * from './index.js';
export { inheritBackend, kernelSides, matchKernels, type Sides } from './kernels/backend.js';
export type { Heaps } from './kernels/heap-contract.js';
export { LINALG_PLANS } from './linalg/plans.js';
export { cdistPlan } from './neighbors/cdist.js';
export { knnPlan, singleKnn, toKnnProblem } from './neighbors/knn.js';
export { knnIndexPlan } from './neighbors/knn-index.js';
export { radiusPlan } from './neighbors/radius.js';
export type { Single } from './neighbors/single.js';
export { operandCount } from './ops/arguments.js';
export { einsumPlan } from './ops/einsum/einsum.js';
export { prepareClip, prepareNanToNum, prepareWhere } from './ops/elementwise/choose.js';
export { allclosePlan, arrayEqualPlan, prepareIsclose } from './ops/elementwise/closeness.js';
export { operationOf, prepareCall } from './ops/elementwise/define.js';
export * as elementwise from './ops/elementwise/index.js';
export { workPlan } from './ops/elementwise/plan.js';
export type { Work } from './ops/elementwise/prepare.js';
export { prepareRound } from './ops/elementwise/round.js';
export { LANE_OPTIONS } from './ops/iteration/apply.js';
export { Lanes, laneResult } from './ops/iteration/lanes.js';
export { indexAt, positionAt } from './ops/iteration/walk.js';
export { dotPlan, matmulPlan, outerPlan } from './ops/linalg/plan.js';
export { tensordotPlan, vecdotPlan } from './ops/linalg/tensor.js';
export { type DiffResult, diffPlan } from './ops/reductions/diff.js';
export { REDUCTIONS } from './ops/reductions/plans.js';
export { QUANTILES, type QuantileName, type QuantileResult } from './ops/reductions/quantile.js';
export type { Only, ReductionName, ReductionOptions, ReductionResult } from './ops/reductions/types.js';
export { convolvePlan } from './ops/signal/convolve.js';
export { interpPlan } from './ops/signal/interp.js';
export { argpartitionPlan, argsortPlan, partitionPlan, sortPlan, topkPlan } from './ops/sorting/order.js';
export * as aliases from './ops/standard/aliases.js';
export { cumulativePlan } from './ops/standard/cumulative.js';
export { averagePlan } from './ops/statistics/average.js';
export { corrcoefPlan, covPlan } from './ops/statistics/covariance.js';
export { pcaPlan } from './pca/pca.js';
export { pcaTransformPlan } from './pca/transform.js';
export * from './sharded/index.js';
export { silhouettePlan } from './silhouette/silhouette.js';
export { toQuery } from './vector-index/query.js';
export { searchPlan, singleSearch } from './vector-index/search.js';
export { trainPlan } from './vector-index/train.js';
export { contentsOf } from './vector-index/vector-index.js';
