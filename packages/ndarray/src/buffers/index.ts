export { ArrayBuilder } from './array-builder.js';
export { RingBuffer } from './ring-buffer.js';
export type { Item, Items, RowOptions } from './rows.js';
