// The distance kernels of the back end under test. From source there is no addon, so the built one is loaded.
import { fileURLToPath } from 'node:url';
import { LIST_SPARE } from '../../src/kernels/distance-contract.js';
import { jsDistance } from '../../src/kernels/js/distance.js';
import { loadAddon } from '../../src/kernels/native/addon.js';
import { nativeDistance } from '../../src/kernels/native/distance.js';
import { wasmDistance } from '../../src/kernels/wasm/distance.js';

const { NDSHARE_BACKEND: backend, NDSHARE_ISA: isa } = process.env;

export const addon =
  isa && loadAddon(fileURLToPath(new URL('../../../../dist/native', import.meta.url)), isa);
export const kernels = addon ? nativeDistance(addon) : backend === 'js' ? jsDistance : wasmDistance();

/** Opens `records` on `filter`, with room for every target of one scan. */
export function openLists(filter, records, slotCount, cols, bits, opening = {}) {
  const room = 2 * LIST_SPARE;
  const lists = { room, counts: new Int32Array(2 * slotCount), words: new Int32Array(3 * room * slotCount) };
  const opened = filter.open(records, cols, bits, lists, opening);
  const slots = Int32Array.from({ length: slotCount }, (_, slot) => slot);
  return {
    scan: (panels, count, limits, rank) =>
      opened.scan(panels, count, { slots, limits, firstTarget: 0 }, rank),
    /** Each slot's targets. */
    take(limits, rank) {
      const out = { slots: new Int32Array(room * slotCount), targets: new Int32Array(room * slotCount) };
      const taken = Array.from(slots, () => []);
      for (let i = opened.take(slots, limits, rank, out) - 1; i >= 0; i--)
        taken[out.slots[i]].push(out.targets[i]);
      return taken;
    },
  };
}

/** The pairs whose lower bound is above their distance. Each target in turn is scanned with that as the limit. */
export function overstated(open, panels, truth) {
  return truth[0].flatMap((_, target) => {
    const [lists, limits] = [open(), Float64Array.from(truth, (row) => row[target])];
    lists.scan(panels, truth[0].length, limits, 0);
    return lists
      .take(limits, 0)
      .flatMap((targets, slot) => (targets.includes(target) ? [] : [[slot, target]]));
  });
}
