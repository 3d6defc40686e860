import { kernelFamily } from './backend.js';
import { jsFold } from './js/fold.js';
import { nativeFold } from './native/fold.js';
import { wasmFold } from './wasm/fold.js';

export const foldKernels = kernelFamily({ js: jsFold, wasm: wasmFold, native: nativeFold });
