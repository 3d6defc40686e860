export { type CooInput, type CsrInput, csr, csrFromCoo, csrFromDense } from './create.js';
export { CsrMatrix, isCsr } from './matrix.js';
