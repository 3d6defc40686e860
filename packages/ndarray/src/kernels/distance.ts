// The inner loops of knn, cdist and kmeans. Exact kernels add one term per column, in column
// order, with no fused multiply-add: they vectorise across pairs, so every back end has the bits
// of the plain float64 loop. Quantised kernels only bound distances (docs/exactness.md).

import type { AssignKernels } from './assign-contract.js';
import { kernelFamily } from './backend.js';
import type { DistanceKernels } from './distance-contract.js';
import type { HeapKernels } from './heap-contract.js';
import { jsDistance } from './js/distance.js';
import { nativeDistance } from './native/distance.js';
import type { ForestKernels, TreeKernels } from './tree-contract.js';
import { wasmDistance } from './wasm/distance.js';

interface Family extends DistanceKernels, AssignKernels, HeapKernels, ForestKernels {
  /** Missing where a tree would have to be copied first. */
  readonly tree?: TreeKernels;
}

export const distanceKernels: () => Family = kernelFamily({
  js: () => jsDistance,
  wasm: wasmDistance,
  native: nativeDistance,
  matchedAs: 'distance',
});
