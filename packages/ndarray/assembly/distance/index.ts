// The wasm side of src/kernels/distance-contract.ts. Rows arrive as tables of their addresses.
export { distanceBlock, distancePotentials, distanceScan, prepareTargets, widenRows } from './exact';
export { quantisedScan } from './filter';
export { quantiseRows } from './quantise';
