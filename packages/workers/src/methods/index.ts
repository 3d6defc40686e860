// The pool's methods. The files beside this one declare and document them, and the table here gives each
// its plan. A method's options are those of the inline function, and `JobOptions`.
import * as nd from '../../../ndarray/src/internal.js';
import type { Drive, PoolPlan } from '../driver.js';
import { applyAlongAxisPlan, forRangePlan, mapIndexedPlan } from '../user/plans.js';
import type { ElementwiseMethods } from './elementwise.js';
import type { LinalgMethods } from './linalg.js';
import type { NeighborMethods } from './neighbors.js';
import type { ReductionMethods } from './reductions.js';
import { searchPlans } from './search-plans.js';
import type { SortingMethods } from './sorting.js';
import type { KernelMethods } from './user-kernels.js';

/** The jobs that a pool runs. */
export interface PoolMethods
  extends ElementwiseMethods,
    KernelMethods,
    LinalgMethods,
    NeighborMethods,
    ReductionMethods,
    SortingMethods {}

/** How many inputs a plan takes before its options, and the plan. */
type Method = readonly [inputs: number, plan: (...args: never[]) => PoolPlan<unknown>];

function elementwise(inputs: number, prepare: (...args: never[]) => nd.Work): Method {
  return [inputs, (...args) => nd.workPlan(prepare(...args))];
}

function methodsFor(workers: number): Partial<Record<keyof PoolMethods, Method>> {
  const operations = Object.values(nd.elementwise).flatMap((fn) => nd.operationOf(fn) ?? []);
  const { knn, search } = searchPlans(workers);
  return {
    ...Object.fromEntries([
      ...operations.map(({ name, arity }) => [
        name,
        elementwise(arity, (...args) => nd.prepareCall(name, args.slice(0, arity), args[arity])),
      ]),
      ...Object.entries(nd.REDUCTIONS).map(([name, plan]) => [name, [1, plan]]),
      ...Object.entries(nd.QUANTILES).map(([name, plan]) => [name, [2, plan]]),
    ]),
    where: elementwise(3, nd.prepareWhere),
    clip: elementwise(3, nd.prepareClip),
    round: elementwise(1, nd.prepareRound),
    nanToNum: elementwise(1, nd.prepareNanToNum),
    isclose: elementwise(2, nd.prepareIsclose.bind(undefined, 'isclose')),
    allclose: [2, nd.allclosePlan],
    arrayEqual: [2, nd.arrayEqualPlan],
    evaluate: [2, nd.evaluatePlan],
    diff: [1, nd.diffPlan],
    matmul: [2, nd.matmulPlan],
    dot: [2, nd.dotPlan],
    outer: [2, nd.outerPlan],
    sort: [1, nd.sortPlan],
    argsort: [1, nd.argsortPlan],
    partition: [2, nd.partitionPlan],
    argpartition: [2, nd.argpartitionPlan],
    topk: [2, nd.topkPlan],
    knn: [2, knn],
    radiusNeighbors: [2, nd.radiusPlan.bind(undefined, workers)],
    search: [2, search],
    train: [1, (index, options) => nd.trainPlan(workers, nd.contentsOf('train', index), options)],
    knnIndex: [1, nd.knnIndexPlan],
    cdist: [2, nd.cdistPlan],
    kmeans: [1, nd.kmeansPlan],
    silhouette: [2, nd.silhouettePlan],
    forRange: [2, forRangePlan],
    mapIndexed: [2, mapIndexedPlan.bind(undefined, workers)],
    applyAlongAxis: [2, applyAlongAxisPlan.bind(undefined, workers)],
  };
}

function bind(drive: Drive, table: Record<string, Method>, prefix = ''): object {
  const methods = Object.entries(table).map(([name, [count, plan]]) => [
    name,
    (...args: never[]): Promise<unknown> => {
      const inputs = Array.from({ length: count }, (_, i) => args[i]);
      return drive(prefix + name, args[count], (options) => plan(...inputs, options));
    },
  ]);
  return Object.fromEntries(methods);
}

export function createMethods(drive: Drive, workers: number): PoolMethods {
  return {
    ...bind(drive, methodsFor(workers)),
    linalg: bind(drive, nd.LINALG_PLANS, 'linalg.'),
  } as PoolMethods;
}
