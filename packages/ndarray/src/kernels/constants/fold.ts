// What each element x contributes, given its lane's parameter p.
export const VALUE = 0;
export const SKIP_NAN = 1; // x, or the identity for NaN
export const NONZERO = 2; // 1 or 0
export const PRESENT = 3; // 0 for NaN, else 1
export const DEVIATION = 4; // (x - p)²
export const NAN_DEVIATION = 5; // (x - p)², or 0 where x is NaN
export const SQUARE = 6; // (x × p)²
export const MAGNITUDE = 7; // |x|
export const POWER = 8; // (|x| / p) ** exponent; on js only, since each maths library rounds it differently

// How terms combine. MIN and MAX keep a NaN, and the last two anything else. Kernels rely on the order.
export const ADD = 0;
export const MULTIPLY = 1;
export const MIN = 2;
export const MAX = 3;
export const NANMIN = 4;
export const NANMAX = 5;

// The types that totals are kept in. The integer ones wrap, and take the term VALUE only.
export const FLOAT_TOTAL = 0;
export const SIGNED_TOTAL = 1;
export const UNSIGNED_TOTAL = 2;

/** The most lanes in a slab: their totals stay in the first-level cache. */
export const MAX_LANES = 2048;

/** The most elements of one lane in a slab. */
export const MAX_LENGTH = 32768;

// Along a lane, every back end halves the range at a multiple of LEAF, deals a leaf's elements to
// WAYS totals in turn, combines those by halves, then takes the leftover elements in order.
// Products alone go in plain order, so that an early zero is never met by a later overflow.
export const LEAF = 256;
export const WAYS = 16;

// The state, in 8-byte slots: the totals, then each lane's parameter, then its position.
export const PARAMS_AT = MAX_LANES;
export const POSITIONS_AT = 2 * MAX_LANES;
export const STATE_BYTES = 8 * (POSITIONS_AT + MAX_LANES);
