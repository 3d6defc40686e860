export * from './aliases.js';
export {
  type CumulativeFunction,
  type CumulativeOptions,
  cumulativeProd,
  cumulativeSum,
} from './cumulative.js';
export * from './dtypes.js';
