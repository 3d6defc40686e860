import type { interpolateInJs } from '../js/interp.js';
import type { Addon } from './addon.js';

export type Interpolate = typeof interpolateInJs;

export function nativeInterp(addon: Addon): Interpolate {
  return (addon as Addon & { interpolate: Interpolate }).interpolate;
}
