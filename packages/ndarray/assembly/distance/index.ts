// The wasm side of src/kernels/distance-contract.ts. Rows arrive as tables of their addresses.
export { distanceBlock, distanceScan, prepareTargets, widenRows } from './exact';
export { quantisedScan } from './filter';
export { quantisedGains } from './gains';
export { accumulateRows, distancePairs } from './pairs';
export { quantiseRows } from './quantise';
