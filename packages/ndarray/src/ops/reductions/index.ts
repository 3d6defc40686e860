import './methods.js';

export { type DiffOptions, diff } from './diff.js';
export * from './functions.js';
export type { QuantileFunction, QuantileMethod, QuantileOptions } from './quantile.js';
export type {
  ArgOptions,
  MeanDType,
  MeanOptions,
  NormOptions,
  Reduced,
  ReduceOptions,
  Reducer,
  ScanOptions,
  SumDType,
  SumOptions,
  VarOptions,
} from './types.js';
