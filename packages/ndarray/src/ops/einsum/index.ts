export { type EinsumOptions, type EinsumResult, einsum } from './einsum.js';
