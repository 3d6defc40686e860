// The inner loops of sparse search: float32 scores of one query against one block of an inverted
// index. Scores only rule rows out, so back ends may round differently (docs/sparse.md has the bound).
import { kernelFamily } from './backend.js';
import { jsPostings } from './js/postings.js';
import { nativePostings } from './native/postings.js';
import { wasmPostings } from './wasm/postings.js';

export const postingKernels = kernelFamily({ js: jsPostings, wasm: wasmPostings, native: nativePostings });
