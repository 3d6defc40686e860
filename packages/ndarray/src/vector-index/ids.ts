import { show } from '../core/checks.js';
import { isNDArray, type NDArray } from '../core/ndarray.js';

/** What a row of a `VectorIndex` is known by. The number 1 and the string '1' are different ids. */
export type Id = string | number;

/** Several ids, or one alone. */
export type Ids = Id | Iterable<Id> | NDArray;

export function checkId(fn: string, name: string, id: unknown): Id {
  if (typeof id === 'string') return id;
  if (typeof id === 'number' && Number.isFinite(id)) return id + 0;
  throw new TypeError(`${fn}: ${name} is ${show(id)}; use a string or a finite number`);
}

/** A caller's ids, in a new list. */
export function toIds(fn: string, name: string, value: unknown): Id[] {
  if (typeof value === 'string' || typeof value === 'number') return [checkId(fn, name, value)];
  const items = isNDArray(value) && value.ndim === 1 ? value.toArray() : value;
  if (typeof (items as Iterable<unknown> | undefined)?.[Symbol.iterator] !== 'function')
    throw new TypeError(`${fn}: ${name} is ${show(value)}; pass a list of strings or numbers`);
  const ids = Array.from(items as Iterable<unknown>);
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (typeof id !== 'string' && !(Number.isFinite(id) && id !== 0))
      ids[i] = checkId(fn, `${name}[${i}]`, id);
  }
  return ids as Id[];
}
