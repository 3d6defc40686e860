// The wasm side of src/kernels/distance-contract.ts. Rows arrive as tables of their addresses.
export { assignByCodes, assignExactly, loosenBounds } from './assign';
export { dotOfFour, useFusedDots } from './dots';
export { distanceBlock, distanceScan, prepareTargets, widenBytes, widenRows } from './exact';
export { openScan, quantisedScan } from './filter';
export { quantisedGains } from './gains';
export { openLists, takeCandidates } from './lists';
export { accumulateRows, distancePairs } from './pairs';
export { quantiseRows } from './quantise';
