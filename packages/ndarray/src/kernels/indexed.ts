import { kernelFamily } from './backend.js';
import type { IndexedKernel } from './indexed-contract.js';
import { jsIndexed } from './js/indexed.js';
import { nativeIndexed } from './native/indexed.js';

/** Wasm would have to copy the whole array in, so it uses js. */
export const indexedKernels = kernelFamily<IndexedKernel>({ js: () => jsIndexed, native: nativeIndexed });
