import { kernelFamily } from './backend.js';
import { jsLinalg } from './js/linalg.js';
import { nativeLinalg } from './native/linalg.js';

// These loops use each element once or a few times, so copying it into wasm would cost more than SIMD saves.
export const linalgKernels = kernelFamily({ js: () => jsLinalg, native: nativeLinalg });
