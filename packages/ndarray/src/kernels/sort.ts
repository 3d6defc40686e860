import { kernelFamily } from './backend.js';
import { jsSort } from './js/sort.js';
import { nativeSort } from './native/sort.js';
import type { SortKernels } from './sort-contract.js';
import { wasmSort } from './wasm/sort.js';

export const sortKernels: () => SortKernels = kernelFamily({
  js: jsSort,
  wasm: wasmSort,
  native: nativeSort,
});
