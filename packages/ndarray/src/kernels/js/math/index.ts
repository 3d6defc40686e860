// The float functions, written once. They run as they stand on the js back end and on small arrays, and
// codegen/vector translates this same text into the wasm and native loops. Every step is a float64
// operation that IEEE 754 defines, with no fused multiply-add, so all back ends give the same bits.
//
// So the files below keep to what codegen/vector/parse.ts reads: functions of `const` declarations,
// assignments to `extra`, and a `return`. `if (…) return f(…)` marks a rare case, which a vector loop
// computes only when some lane needs it; both sides of a `?:` are always computed.
//
// float32 is computed in float64 and rounded once: by <name>Float32, with shorter series, or else by <name>.
export * from './angle.js';
export * from './exponential.js';
export * from './logarithm.js';
export * from './power.js';
export * from './remainder.js';
export * from './sign.js';
export * from './trigonometric.js';
