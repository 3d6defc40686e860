import './methods.js';

export * from './counting.js';
export * from './distinct.js';
export {
  type ArgsortOptions,
  argpartition,
  argsort,
  type Kth,
  partition,
  type SortOptions,
  sort,
  type TopkOptions,
  type TopkResult,
  topk,
} from './order.js';
export { type IsinOptions, isin, type SearchsortedOptions, searchsorted } from './search.js';
export * from './sets.js';
export { type UniqueOptions, type UniqueResult, unique } from './unique.js';
