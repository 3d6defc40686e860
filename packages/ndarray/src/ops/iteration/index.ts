export {
  type ApplyAlongAxisOptions,
  type ApplyOverAxesOptions,
  applyAlongAxis,
  applyOverAxes,
} from './apply.js';
export { type FromFunctionOptions, fromFunction, ndenumerate, ndindex } from './indices.js';
