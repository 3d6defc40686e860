// Finds a column's slot. A table with a slot for every column is indexed directly; a smaller one is
// hashed, so that its size follows the columns in use and not the width of the matrix.

/** A slot is the column plus one (0 while it is free), where the column's run starts, and its count. */
export const SLOT_START = 1;
export const SLOT_COUNT = 2;
export const SLOT_WORDS = 3;

/** How many slots hold `used` of `cols` columns. */
export function slotsFor(used: number, cols: number): number {
  return Math.max(1, Math.min(cols, Math.ceil(1.5 * used) + 1));
}

/** Where in `table` the slot of `column` is, or else the free slot that it would take. */
export function findSlot(table: Int32Array, slots: number, cols: number, column: number): number {
  if (slots === cols) return SLOT_WORDS * column;
  let hash = Math.imul(column, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  // The product is below `slots`, so it fits an int32.
  let at = SLOT_WORDS * (((hash >>> 1) * 2 ** -31 * slots) | 0);
  while (table[at] !== 0 && table[at] !== column + 1) {
    at += SLOT_WORDS;
    if (at === table.length) at = 0;
  }
  return at;
}
