// The pool's methods. The files beside this one declare and document them, and the table here gives each
// its plan. A method's options are those of the inline function, and `JobOptions`.
import * as nd from '../../../ndarray/src/internal.js';
import type { Drive, PoolPlan } from '../driver.js';
import { applyAlongAxisPlan, forRangePlan, mapIndexedPlan } from '../user/plans.js';
import type { AliasMethods } from './aliases.js';
import type { ContractionMethods } from './contractions.js';
import type { ElementwiseMethods } from './elementwise.js';
import type { LinalgMethods } from './linalg.js';
import type { NeighborMethods } from './neighbors.js';
import type { ReductionMethods } from './reductions.js';
import { searchPlans } from './search-plans.js';
import type { SignalMethods } from './signal.js';
import type { SortingMethods } from './sorting.js';
import type { StatisticsMethods } from './statistics.js';
import type { KernelMethods } from './user-kernels.js';

/** The jobs that a pool runs. */
export interface PoolMethods
  extends AliasMethods,
    ContractionMethods,
    ElementwiseMethods,
    KernelMethods,
    LinalgMethods,
    NeighborMethods,
    ReductionMethods,
    SignalMethods,
    SortingMethods,
    StatisticsMethods {}

/** How many inputs a plan takes before its options, and the plan. It gets a varying number as one list. */
type Method = readonly [inputs: number | 'list', plan: (...args: never[]) => PoolPlan<unknown>];

function elementwise(inputs: number, prepare: (...args: never[]) => nd.Work): Method {
  return [inputs, (...args) => nd.workPlan(prepare(...args))];
}

function methodsFor(workers: number): Partial<Record<keyof PoolMethods, Method>> {
  const operations = Object.entries({ ...nd.elementwise, ...nd.aliases }).flatMap(([method, fn]) => {
    const operation = nd.operationOf(fn);
    return operation ? { method, ...operation } : [];
  });
  const { knn, search } = searchPlans(workers);
  return {
    ...Object.fromEntries([
      ...operations.map(({ method, name, arity }) => [
        method,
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
    einsum: [
      'list',
      ([subscripts, ...operands]: never[], options) => nd.einsumPlan(subscripts, operands, options),
    ],
    tensordot: [2, nd.tensordotPlan],
    vecdot: [2, nd.vecdotPlan],
    average: [1, nd.averagePlan],
    cov: ['list', nd.covPlan],
    corrcoef: ['list', nd.corrcoefPlan],
    cumulativeSum: [1, nd.cumulativePlan.bind(undefined, 'cumulativeSum')],
    cumulativeProd: [1, nd.cumulativePlan.bind(undefined, 'cumulativeProd')],
    convolve: [2, nd.convolvePlan.bind(undefined, 'convolve')],
    correlate: [2, nd.convolvePlan.bind(undefined, 'correlate')],
    interp: [3, nd.interpPlan],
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
    pca: [1, nd.pcaPlan],
    pcaTransform: [2, nd.pcaTransformPlan],
    forRange: [2, forRangePlan],
    mapIndexed: [2, mapIndexedPlan.bind(undefined, workers)],
    applyAlongAxis: [2, applyAlongAxisPlan.bind(undefined, workers)],
  };
}

function bind(drive: Drive, table: Record<string, Method>, prefix = ''): object {
  const methods = Object.entries(table).map(([name, [takes, plan]]) => [
    name,
    (...args: never[]): Promise<unknown> => {
      const count = takes === 'list' ? nd.operandCount(args) : takes;
      const given = Array.from({ length: count }, (_, i) => args[i]);
      const inputs = takes === 'list' ? [given as never] : given;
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
