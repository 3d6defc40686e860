// The inner loops of knn, cdist and kmeans. Exact kernels add one term per column, in column
// order, with no fused multiply-add: they vectorise across pairs, so every back end has the bits
// of the plain float64 loop. Quantised kernels only bound distances (docs/exactness.md).

import { kernelFamily } from './backend.js';
import type { DistanceKernels } from './distance-contract.js';
import { jsDistance } from './js/distance.js';
import { nativeDistance } from './native/distance.js';
import { wasmDistance } from './wasm/distance.js';

export const distanceKernels: () => DistanceKernels = kernelFamily({
  js: () => jsDistance,
  wasm: wasmDistance,
  native: nativeDistance,
});
