import './methods.js';

export { type CrossOptions, cross } from './cross.js';
export * from './products.js';
export { type TensordotOptions, tensordot, type VecdotOptions, vecdot } from './tensor.js';
export { type TraceOptions, trace } from './trace.js';
