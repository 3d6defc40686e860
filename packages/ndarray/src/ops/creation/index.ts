export {
  type DTypeOptions,
  empty,
  emptyLike,
  full,
  fullLike,
  type LikeOptions,
  ones,
  onesLike,
  zeros,
  zerosLike,
} from './filled.js';
export { arange, type LinspaceOptions, linspace } from './ranges.js';
