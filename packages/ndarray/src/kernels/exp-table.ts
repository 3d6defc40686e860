// Every back end computes exp by the same float64 steps, with no fused multiply-add, so that all
// give the same bits. With k the whole number nearest to 16x / ln 2, and r = x - k (ln 2) / 16:
//   exp(x) = 2^floor(k / 16) * 2^((k mod 16) / 16) * exp(r),  where |r| < 0.022.
// exp(r) - 1 is its Taylor series to r^7, whose remainder is below 2^-59.

/** 2^(j/16) for j from 0 to 15; then the relative error of each. native/stream-exp-log.cc has a copy. */
export const EXP_TABLE = Float64Array.from([
  1,
  1.0442737824274138,
  1.0905077326652577,
  1.1387886347566916,
  1.189207115002721,
  1.241857812073484,
  1.2968395546510096,
  1.3542555469368927,
  Math.SQRT2,
  1.4768261459394993,
  1.5422108254079407,
  1.6104903319492543,
  1.681792830507429,
  1.7562521603732995,
  1.8340080864093424,
  1.9152065613971474,
  0,
  8.189317638195515e-17,
  -2.7939114859515733e-17,
  7.826573258636076e-17,
  3.3484623336251524e-17,
  3.750854201303127e-17,
  1.9572585293112036e-17,
  5.68648095791174e-17,
  -6.835808657661922e-17,
  -2.3591094770850053e-17,
  5.1548301170786783e-17,
  1.5341410053603723e-17,
  4.875160526227062e-17,
  1.685487290628973e-17,
  1.790126907604513e-17,
  -5.545065618639427e-17,
]);
