import './methods.js';

export type { IndexSpec } from './advanced.js';
export type { IndexMode } from './indices.js';
export { argwhere, flatnonzero, nonzero } from './nonzero.js';
export {
  type AlongAxisOptions,
  compress,
  type IndexModeOptions,
  put,
  putAlongAxis,
  type TakeOptions,
  take,
  takeAlongAxis,
} from './take.js';
export {
  type OrderOptions,
  type RavelIndexOptions,
  ravelMultiIndex,
  unravelIndex,
  unravelIndex as unravel_index,
} from './unravel.js';
