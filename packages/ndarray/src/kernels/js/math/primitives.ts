// What the functions of this folder are made of, besides arithmetic. codegen/vector/primitives.ts has the
// vector form of each. Outside its stated range, a primitive's result is arbitrary and must go unused.

/** Adding this and taking it away rounds half to even, for magnitudes below 2⁵¹. */
export const ROUNDER: number = 1.5 * 2 ** 52;
/** The high word of the square root of one half. */
export const ROOT_HALF = 0x3fe6a09e;

/** A function's further results, which its caller reads at once. */
export const extra: Float64Array = new Float64Array(3);

// The words are only read: reading a float just after writing half of it stalls the processor.
const FLOAT = new Float64Array(1);
const WORDS = new Int32Array(FLOAT.buffer);

/** 2^(i - 1023). */
const POWERS = new Float64Array(2048);
POWERS[0] = 2 ** -1023;
for (let i = 1; i < POWERS.length; i++) POWERS[i] = 2 * POWERS[i - 1];

/** The nearest whole number, for magnitudes below 2⁵¹. */
export function nearest(x: number): number {
  return x + ROUNDER - ROUNDER;
}

/** 2^k, for a whole k from -1022 to 1023. */
export function twoTo(k: number): number {
  return POWERS[(k + 1023) & 2047];
}

/** x · 2^floor(k / 16), in two halves that reach infinity and the subnormals. */
export function scaleBySteps(x: number, k: number): number {
  return x * twoTo(k >> 5) * twoTo((k >> 4) - (k >> 5));
}

/** The e for which a positive normal x is 2^e times a number between √½ and √2. */
export function exponent(x: number): number {
  FLOAT[0] = x;
  return (WORDS[1] - ROOT_HALF) >> 20;
}

/** x / 2^exponent(x). */
export function mantissa(x: number): number {
  const e = exponent(x);
  return x * twoTo(-(e >> 1)) * twoTo((e >> 1) - e);
}

/** The upper 32 bits of a positive x, which are near 2²⁰ (1023 + log₂ x). */
export function highWord(x: number): number {
  FLOAT[0] = x;
  return WORDS[1];
}

/** The normal number whose upper 32 bits are the whole number `word`, and whose others are zero. */
export function fromHighWord(word: number): number {
  return twoTo((word >> 20) - 1023) * (1 + (word & 0xfffff) * 2 ** -20);
}

/** The first 26 bits of a finite x. Its product with 27 bits, such as the rest of another number, is exact. */
export function highPart(x: number): number {
  FLOAT[0] = x;
  const unit = POWERS[(WORDS[1] >> 20) & 2047 || 1] * 2 ** -52;
  return x - (WORDS[0] & 0x7ffffff) * ((WORDS[1] >> 31) | 1) * unit;
}

/** x, negated if `sign` is negative or -0. */
export function timesSign(x: number, sign: number): number {
  FLOAT[0] = sign;
  return x * ((WORDS[1] >> 31) | 1);
}

/** x · (-1)^k, for a whole k below 2³¹. */
export function alternate(x: number, k: number): number {
  return x * (1 - 2 * (k & 1));
}

/** The smaller of the two, for a limit that is neither zero nor NaN. */
export function atMost(x: number, limit: number): number {
  return Math.min(x, limit);
}

/** The larger of the two, for a limit that is neither zero nor NaN. */
export function atLeast(x: number, limit: number): number {
  return Math.max(x, limit);
}

/** table[k mod its length], which is a power of two. */
export function lookUp(table: readonly number[], k: number): number {
  return table[k & (table.length - 1)];
}

/** Horner's rule on the even and the odd terms apart, which halves the chain of dependent steps. */
export function polynomial(terms: readonly number[], x: number): number {
  const square = x * x;
  let i = terms.length - 1;
  let last = terms[i];
  let other = terms[i - 1];
  for (; i > 2; i -= 2) {
    last = terms[i - 2] + square * last;
    other = terms[i - 3] + square * other;
  }
  return i === 2 ? terms[0] + square * last + x * other : other + x * last;
}
