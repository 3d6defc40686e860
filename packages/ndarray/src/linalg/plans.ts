// Every function of `linalg`: how many inputs it takes before its options, and its plan. `nd.linalg` and
// `pool.linalg` are both made from this table.
import type { Plan } from '../core/plan.js';
import { matmulPlan } from '../ops/linalg/plan.js';
import { tensordotPlan, vecdotPlan } from '../ops/linalg/tensor.js';
import { normPlan } from '../ops/reductions/norm.js';
import { choleskyPlan, eighPlan, eigvalshPlan, qrPlan, svdPlan, svdvalsPlan } from './decompositions.js';
import type { Linalg } from './functions.js';
import { lstsqPlan, matrixRankPlan, pinvPlan } from './least-squares.js';
import { condPlan, matrixNormPlan, vectorNormPlan } from './norms.js';
import {
  lastDiagonalPlan,
  lastTracePlan,
  matrixTransposePlan,
  spatialCrossPlan,
  vectorOuterPlan,
} from './products.js';
import { detPlan, invPlan, matrixPowerPlan, slogdetPlan, solvePlan } from './systems.js';

export const LINALG_PLANS: Record<
  keyof Linalg,
  readonly [inputs: number, plan: (...args: never[]) => Plan<unknown>]
> = {
  solve: [2, solvePlan],
  inv: [1, invPlan],
  det: [1, detPlan],
  slogdet: [1, slogdetPlan],
  matrixPower: [2, matrixPowerPlan],
  cholesky: [1, choleskyPlan],
  qr: [1, qrPlan],
  eigh: [1, eighPlan],
  eigvalsh: [1, eigvalshPlan],
  svd: [1, svdPlan],
  svdvals: [1, svdvalsPlan],
  lstsq: [2, lstsqPlan],
  pinv: [1, pinvPlan],
  matrixRank: [1, matrixRankPlan],
  cond: [1, condPlan],
  norm: [1, (a, options) => normPlan(a, options, 'linalg.norm')],
  matrixNorm: [1, matrixNormPlan],
  vectorNorm: [1, vectorNormPlan],
  matmul: [2, matmulPlan],
  outer: [2, vectorOuterPlan],
  cross: [2, spatialCrossPlan],
  tensordot: [2, (a, b, options) => tensordotPlan(a, b, options, 'linalg.tensordot')],
  vecdot: [2, (a, b, options) => vecdotPlan(a, b, options, 'linalg.vecdot')],
  diagonal: [1, lastDiagonalPlan],
  trace: [1, lastTracePlan],
  matrixTranspose: [1, matrixTransposePlan],
};
