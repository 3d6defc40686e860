import type { Drive } from '../driver.js';

// biome-ignore lint/suspicious/noEmptyInterface: no methods yet
export interface NeighborMethods {}

export function neighborMethods(_drive: Drive): NeighborMethods {
  return {};
}
