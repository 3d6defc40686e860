// What the wasm sort writes: the values, or their indices in either order.
export const VALUES = 0;
export const ASCENDING = 1;
export const DESCENDING = 2;
