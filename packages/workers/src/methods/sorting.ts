import type { Drive } from '../driver.js';

// biome-ignore lint/suspicious/noEmptyInterface: no methods yet
export interface SortingMethods {}

export function sortingMethods(_drive: Drive): SortingMethods {
  return {};
}
