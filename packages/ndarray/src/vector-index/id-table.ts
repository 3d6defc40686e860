// From an id to its latest position: open addressing in one typed array. A Map of a million ids took five times
// as long to fill, and doubled the heap that the collector must mark while a service waits.

import type { Id } from './ids.js';

const number = new Float64Array(1);
const words = new Int32Array(number.buffer);

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export class IdTable {
  /** By position. */
  readonly ids: Id[] = [];
  /** Pairs of a position plus one, or 0 where there is none, and its id's hash. At most half are in use. */
  private slots = new Int32Array(32);
  /** Ids may come from a service's callers, who must not be able to make them collide. It changes no result. */
  private readonly seed = Math.floor(Math.random() * 2 ** 31);

  private hashOf(id: Id): number {
    let hash = this.seed;
    if (typeof id === 'string') for (let i = 0; i < id.length; i++) hash = mix(hash, id.charCodeAt(i));
    else {
      number[0] = id;
      hash = mix(mix(hash, words[0]), words[1]);
    }
    return mix(mix(hash, 0), 0);
  }

  /** The slot that has this id, or else the free one that it would take. */
  private slotOf(id: Id | undefined, hash: number): number {
    const { slots, ids } = this;
    const mask = slots.length - 2;
    let at = hash & mask;
    while (slots[at] !== 0 && !(slots[at + 1] === hash && ids[slots[at] - 1] === id)) at = (at + 2) & mask;
    return at;
  }

  /** −1 if it has none. */
  find(id: Id): number {
    return this.slots[this.slotOf(id, this.hashOf(id))] - 1;
  }

  /** Makes room for `more` calls of `push`. */
  reserve(more: number): void {
    const old = this.slots;
    const length = 2 ** Math.ceil(Math.log2(4 * (this.ids.length + more)));
    if (length <= old.length) return;
    this.slots = new Int32Array(length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      const at = this.slotOf(undefined, old[from + 1]);
      this.slots[at] = old[from];
      this.slots[at + 1] = old[from + 1];
    }
  }

  /** Gives `id` the next position, and returns the one that it had, or −1. */
  push(id: Id): number {
    const hash = this.hashOf(id);
    const at = this.slotOf(id, hash);
    const earlier = this.slots[at] - 1;
    this.slots[at] = this.ids.push(id);
    this.slots[at + 1] = hash;
    return earlier;
  }
}
