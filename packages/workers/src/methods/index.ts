// Each file here declares an interface of documented methods, and builds them on `drive`:
//   sum: (a, options) => drive('sum', options, (rest) => sumPlan(a, rest))
// A method's options are those of the inline function, and `JobOptions`.
import type { Drive } from '../driver.js';
import { type ElementwiseMethods, elementwiseMethods } from './elementwise.js';
import { type KernelMethods, kernelMethods } from './kernels.js';
import { type LinalgMethods, linalgMethods } from './linalg.js';
import { type NeighborMethods, neighborMethods } from './neighbors.js';
import { type ReductionMethods, reductionMethods } from './reductions.js';
import { type SortingMethods, sortingMethods } from './sorting.js';

/** The jobs that a pool runs. */
export interface PoolMethods
  extends ElementwiseMethods,
    KernelMethods,
    LinalgMethods,
    NeighborMethods,
    ReductionMethods,
    SortingMethods {}

export function createMethods(drive: Drive, workers: number): PoolMethods {
  return {
    ...elementwiseMethods(drive),
    ...kernelMethods(drive, workers),
    ...linalgMethods(drive),
    ...neighborMethods(drive),
    ...reductionMethods(drive),
    ...sortingMethods(drive),
  };
}
