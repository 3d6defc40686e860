import './methods.js';

export type { IndexSpec } from './advanced.js';
export type { IndexMode } from './indices.js';
export { argwhere, flatnonzero, nonzero } from './nonzero.js';
export * from './take.js';
export {
  type OrderOptions,
  type RavelIndexOptions,
  ravelMultiIndex,
  unravelIndex,
  unravelIndex as unravel_index,
} from './unravel.js';
