export { type AverageOptions, type AverageResult, average } from './average.js';
export {
  type CorrcoefOptions,
  type CovarianceFunction,
  type CovOptions,
  corrcoef,
  cov,
} from './covariance.js';
