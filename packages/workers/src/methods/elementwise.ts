import type { Drive } from '../driver.js';

// biome-ignore lint/suspicious/noEmptyInterface: no methods yet
export interface ElementwiseMethods {}

export function elementwiseMethods(_drive: Drive): ElementwiseMethods {
  return {};
}
