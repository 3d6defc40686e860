// The arithmetic of the wasm streaming loops.
export const ADD = 0;
export const SUBTRACT = 1;
export const MULTIPLY = 2;
export const DIVIDE = 3;
export const MINIMUM = 4;
export const MAXIMUM = 5;
export const SQRT = 6;

/** Adding this and taking it away rounds half to even, for magnitudes below 2⁵¹. */
export const ROUNDER = 1.5 * 2 ** 52;

// exp is 0 below EXP_LOW, and infinite above EXP_HIGH.
export const EXP_LOW = -746;
export const EXP_HIGH = 710;

/** Where the errors start in EXP_TABLE. */
export const STEP_ERRORS_AT = 16;

// ln 2 in two parts, so that a whole multiple of the first is exact.
export const LN2_HIGH = 0.6931471805582987;
export const LN2_LOW = 1.6465949582897082e-12;
export const STEPS_PER_UNIT = 16 * Math.LOG2E;

/** The high word of the square root of one half. */
export const ROOT_HALF = 0x3fe6a09e;
