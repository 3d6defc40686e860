// The numbers of tree-contract.ts.

/**
 * A node is NODE_WORDS words. A branch has its axis, its left child (the right one is next) and, as a
 * float64, its split: rows at or below the split are on the left. A leaf has a negative kind in place
 * of the axis, then the start and end of its rows.
 */
export const NODE_AXIS = 0;
export const NODE_LINK = 1;
export const NODE_SPLIT = 2;
export const NODE_END = 2;
export const NODE_WORDS = 4;
export const PLAIN_LEAF = -1;
/** A leaf of equal rows, however many. */
export const EQUAL_LEAF = -2;

/** A walk gives at most twice its rank and this many more rows for a query. */
export const WALK_SPARE = 32;

/** Under cosine, this for each column, and eight more, covers the rounding of a box's bound and of the plain loop. */
export const UNIT_BOX_MARGIN = 2 ** -48;

/** A split is lopsided if one side gets less than this share. */
export const LEAST_SPLIT_SHARE = 1 / 8;
/** `grow` takes at most this many rows, which bounds its scratch and its time. */
export const GROWN_ROWS = 2 ** 17;

/** `assignByTree` takes at most this many columns. This share of two squared distances covers their rounding. */
export const TREE_ASSIGN_COLUMNS = 3;
export const RIVAL_MARGIN = 2 ** -40;
