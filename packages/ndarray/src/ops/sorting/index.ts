import './methods.js';

export {
  type BincountOptions,
  bincount,
  type Histogram,
  type HistogramOptions,
  histogram,
} from './counting.js';
export {
  argpartition,
  argsort,
  type Kth,
  partition,
  type SortIntoOptions,
  type SortOptions,
  sort,
  type TopK,
  type TopkOptions,
  topk,
} from './order.js';
export { type IsinOptions, isin, type SearchOptions, searchsorted } from './search.js';
export { type UniqueOptions, type UniqueResult, unique } from './unique.js';
