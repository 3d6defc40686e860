import type { NDArray } from '../core/ndarray.js';

const ITEMS = Symbol('items');

function items(this: { view(): NDArray }): NDArray {
  return this.view();
}

/**
 * Gives a list its private fields. They are not `#` fields, which a Proxy such as Vue's cannot reach.
 * Their names start with `_`, to keep clear of a subclass's own.
 * Deep comparisons see the items in their place, so spare room and dropped items make no difference.
 */
export function defineState(list: { view(): NDArray }, fields: Record<string, unknown>): void {
  for (const name in fields) Object.defineProperty(list, name, { value: fields[name], writable: true });
  Object.defineProperty(list, ITEMS, { get: items, enumerable: true });
}
