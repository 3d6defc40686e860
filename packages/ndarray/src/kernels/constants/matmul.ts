/** The largest m, n and k that the native kernel takes, which bounds its scratch. With n = 1, any k will do. */
export const MAX_SIDE = 4096;

// The wasm tile: its rows, and the bytes in each. Its sums are written out by hand for these.
export const WASM_TILE_ROWS = 4;
export const WASM_TILE_BYTES = 32;
