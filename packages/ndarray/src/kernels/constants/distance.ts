// The numbers of distance-contract.ts. docs/exactness.md derives the margins.

/** What a column adds to a pair's sum: (a − b)², |a − b| or a × b. */
export const TERM_SQUARE = 0;
export const TERM_ABSOLUTE = 1;
export const TERM_PRODUCT = 2;
export const TERM_KINDS = 3;

/** How the sum becomes a distance: as it is, by its root, as 1 − sum / (‖a‖ ‖b‖), or as 0 − sum. */
export const FINISH_SUM = 0;
export const FINISH_ROOT = 1;
export const FINISH_COSINE = 2;
export const FINISH_NEGATED = 3;
export const FINISH_KINDS = 4;

/** Four roundings can part a row from itself by this much, so a cosine distance up to it counts as 0. */
export const COSINE_ZERO = 2 ** -51;

/** A scan takes at most this many rows, and this many targets. */
export const SCAN_SIZE = 512;

/** A hit of an exact scan is HIT numbers: the row's slot, the target, and their distance. */
export const HIT_SLOT = 0;
export const HIT_TARGET = 1;
export const HIT_DISTANCE = 2;
export const HIT = 3;

/** A visit of a schedule is VISIT numbers: its first target and how many, and where its slots start and end. */
export const VISIT_START = 0;
export const VISIT_COUNT = 1;
export const VISIT_FIRST_SLOT = 2;
export const VISIT_SLOTS_END = 3;
export const VISIT = 4;

/** Fills a list of neighbours that has too few. It ranks after every real row. */
export const NO_ROW = 2 ** 31 - 1;

/**
 * A record is a header of 32-bit words, then signed codes. The last is the sum of
 * the codes in a panel, and elsewhere the row's squared length less its norm. All but the sum are float32.
 */
export const HEADER_SCALE = 0;
export const HEADER_NORM = 1;
export const HEADER_RESIDUAL = 2;
export const HEADER_CODE_SUM = 3;
export const HEADER_EXCESS = 3;
export const HEADER_WORDS = 4;

/** Targets are stored in panels: this many records, interleaved word by word. */
export const PANEL = 16;

/** Wider rows are neither packed into tiles nor quantised. */
export const MAX_TILED_COLUMNS = 32768;

/** `gains` takes at most this many rows, since it sums in float32, and the share of itself that a sum may be off by. */
export const GAIN_ROWS = 2048;
export const GAIN_SUM_MARGIN = 2 ** -12;
export const GAIN_MARGIN = 2 ** -18;

/** Codes of length under 2^15.5 keep every dot product within 32 bits. */
export const MAX_CODE_LENGTH = 46000;
/** A longer row gets an infinite residual. */
export const MAX_ROW_LENGTH = 2 ** 50;
/** A row is scaled to length 1 only if its sum of squares lies between these. */
export const MIN_NORMALISED = 1e-270;
export const MAX_NORMALISED = 1e280;

/** Covers a few roundings of a float32, and a float64 sum of any length. */
export const ROUNDING_MARGIN = 2 ** -20;
/** The factor that covers a float32 sum of squares. */
export const SUM_MARGIN = 1.01;
/** The share of residual × length that covers the float32 sum behind a record's excess. */
export const EXCESS_MARGIN = 2 ** -7;
/** Covers squares that underflow, at any unit. */
export const UNDERFLOW_MARGIN = 2 ** -39;
/** Under cosine: the plain loop's own error, and how far a zero row must count from the origin. */
export const COSINE_MARGIN = 2 ** -18;
export const ZERO_ROW_MARGIN = 0.71;
/** Several sums have the same root. This much of a sum, and then this floor, covers them all. */
export const ROOT_TIE_MARGIN = 2 ** -50;
export const ROOT_TIE_FLOOR = 2 ** -1000;

/** Lower bounds on centroids stay finite in float32, so that loosening one never gives NaN. */
export const LARGEST_BOUND = 3e38;
/** The part of a centroid's residual that is not counted as a share of its length. */
export const RESIDUAL_FLOOR = 2 ** -30;
