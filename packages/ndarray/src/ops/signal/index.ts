export { type ConvolveFunction, type ConvolveOptions, convolve, correlate } from './convolve.js';
export { type InterpOptions, type InterpResult, interp } from './interp.js';
