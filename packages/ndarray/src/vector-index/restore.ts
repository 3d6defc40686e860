// An index from the parts that were saved of it. Codes differ between back ends, so they are made again.

import type { NDArray } from '../core/ndarray.js';
import { inTurns, type Plan } from '../core/plan.js';
import { rowRange } from '../rows/matrix.js';
import type { Contents } from './contents.js';
import type { Id } from './ids.js';
import { chooseFrames, type Partitions, prepareCentres } from './partitions.js';
import { Calibration } from './recall.js';
import { Store } from './store.js';
import { View } from './view.js';

/** All arrays are contiguous, agree in their shapes, and hold partition numbers that are in range. */
export interface Parts {
  /** They start their buffer, the rest of which is room for more. */
  readonly rows: NDArray;
  readonly ids: readonly Id[];
  readonly nextId: number;
  readonly training?: { readonly centres: NDArray; readonly labels: NDArray<'int32'> };
  /** With its age: how many rows have come or gone since it was measured. */
  readonly recall?: { readonly ranks: NDArray<'int32'>; readonly age: number };
}

const COMMITTED_IDS = 1024;

/** Fills empty contents. `fn` starts its errors. */
export function* restore(
  fn: string,
  contents: Contents,
  { rows, ids, nextId, training, recall }: Parts,
): Plan<void> {
  const { metric } = contents;
  const store = new Store(rowRange(rows, 0, Math.floor(rows.data.length / rows.shape[1])));
  store.reserve(ids.length);
  yield* inTurns(Math.ceil(ids.length / COMMITTED_IDS), COMMITTED_IDS, (i) =>
    store.commit(ids.slice(i * COMMITTED_IDS, (i + 1) * COMMITTED_IDS)),
  );
  if (store.time > 0) throw new RangeError(`${fn}: two rows have the same id; save the index again`);
  let partitions: Partitions | undefined;
  if (training) {
    const {
      centres,
      labels: { data: labels },
    } = training;
    const prepared = yield* prepareCentres(fn, centres, metric);
    partitions = { ...prepared, labels, frames: yield* chooseFrames(rows, labels, prepared, metric) };
  }
  contents.view = new View(store, metric, partitions);
  contents.view.calibration = recall && new Calibration(recall.ranks, -recall.age, ids.length);
  contents.nextId = nextId;
  yield* contents.view.layOut(rows, ids.length);
}
