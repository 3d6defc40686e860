import { kernelFamily } from './backend.js';
import { jsSort } from './js/sort.js';
import { nativeSort } from './native/sort.js';
import { wasmSort } from './wasm/sort.js';

export const sortKernels = kernelFamily({
  js: jsSort,
  wasm: wasmSort,
  native: nativeSort,
  matchedAs: 'sort',
});
