import './methods.js';

export { type AxesOptions, expandDims, flip, moveaxis, squeeze, swapaxes } from './axes.js';
export {
  type ArraysOf,
  broadcastArrays,
  broadcastShapes,
  broadcastTo,
  slidingWindowView,
} from './broadcast.js';
export { type DiagOptions, type DiagonalOptions, diag, diagonal, type EyeOptions, eye } from './diagonals.js';
export { astype, copy, flatten, ravel, reshape, transpose } from './forms.js';
export { columnStack, concatenate, hstack, type JoinedDType, stack, vstack } from './join.js';
export { matrixTranspose } from './matrices.js';
export { type MeshgridOptions, meshgrid } from './meshgrid.js';
export { type PadOptions, pad } from './pad.js';
export { repeat, roll, tile } from './repeat.js';
export { arraySplit, arraySplitOffsets, split } from './split.js';
export { tril, triu } from './triangles.js';
export { unstack } from './unstack.js';
