import './methods.js';

export * from './functions.js';
export type { Reducer } from './plans.js';
export type {
  ArgOptions,
  MeanDType,
  MeanOptions,
  NormOptions,
  Reduced,
  ReduceOptions,
  SumDType,
  SumOptions,
  VarOptions,
} from './types.js';
