import type { Drive } from '../driver.js';

// biome-ignore lint/suspicious/noEmptyInterface: no methods yet
export interface LinalgMethods {}

export function linalgMethods(_drive: Drive): LinalgMethods {
  return {};
}
