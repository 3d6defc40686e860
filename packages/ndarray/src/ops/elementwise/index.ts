import './methods.js';

export type { Promote, Rule } from '../../core/promote.js';
export * from './arithmetic.js';
export { type ClipResult, clip, type NanToNumOptions, nanToNum, where } from './choose.js';
export { allclose, arrayEqual, type CloseOptions, type EqualOptions, isclose } from './closeness.js';
export * from './logic.js';
export { type RoundOptions, round } from './round.js';
export * from './transcendental.js';
export type * from './types.js';
