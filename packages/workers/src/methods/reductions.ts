import type { Drive } from '../driver.js';

// biome-ignore lint/suspicious/noEmptyInterface: no methods yet
export interface ReductionMethods {}

export function reductionMethods(_drive: Drive): ReductionMethods {
  return {};
}
