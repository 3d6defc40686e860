// Partitions the rows of an index. On the pool the index may change meanwhile, so training catches up at its end.

import { kmeansPlan } from '../cluster/kmeans.js';
import { castInto } from '../core/cast.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, inStage, type Plan, runInline, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { METRICS } from '../kernels/metrics.js';
import { findUnitFactors } from '../rows/directions.js';
import { type DenseRows, RowReader, rowRange, scaledBy } from '../rows/matrix.js';
import type { Contents } from './contents.js';
import type { Layout } from './layout.js';
import { assign, type Centres, chooseFrames, type Partitions, prepareCentres } from './partitions.js';
import { drawRows } from './sample.js';
import { grown, type Store } from './store.js';
import {
  CHUNK_VALUES,
  FEWEST_PARTITION_ROWS,
  ITERATIONS,
  PARTITIONS_A_ROOT,
  SAMPLE_ROWS_A_PARTITION,
} from './tuning.js';
import { View } from './view.js';

/** Options of `train`. */
export interface TrainOptions {
  /** How many partitions to make, at most one for each row. The default is about 3 × √rows. */
  partitions?: number;
  /** Seeds the sample and k-means' start. The default is 0, so training is repeatable. */
  seed?: number;
}

const FN = 'train';

/** The shares of the progress at which k-means and assigning end. */
const [CLUSTERED, ASSIGNED] = [0.5, 0.85];

const reader = new RowReader();

const unitTask = defineTask(
  'index.unit',
  ({ from, to, chunkRows }: { from: DenseRows; to: NDArray; chunkRows: number }, chunk): void => {
    const first = chunk * chunkRows;
    const { data, rows, cols } = reader.range(from, first, Math.min(chunkRows, from.shape[0] - first));
    (to.data as Float32Array).set(data.subarray(0, rows * cols), to.offset + first * cols);
  },
);

/** The rows at length 1, as float32: in place if they are that already. */
function* directions(from: NDArray): Plan<NDArray> {
  const to = from.dtype === 'float32' ? from : createArray('float32', from.shape);
  const factors = allocate('float64', from.shape[0]);
  yield* findUnitFactors(from, { fn: FN, name: 'the index', metric: 'dot', firstRow: 0 }, factors);
  const chunkRows = Math.ceil(CHUNK_VALUES / from.shape[1]);
  yield* step(
    unitTask,
    { from: scaledBy(from, factors), to, chunkRows },
    { chunks: Math.ceil(from.shape[0] / chunkRows), cost: 2 * from.size },
  );
  return to;
}

function* findCentres({ view, metric, dtype, size }: Contents, k: number, seed: number): Plan<NDArray> {
  const byDirection = METRICS[metric].filter?.normalise;
  const rows = yield* drawRows(view.store, Math.min(size, SAMPLE_ROWS_A_PARTITION * k), seed + 2);
  const sample = byDirection ? yield* directions(rows) : rows;
  const clustering = kmeansPlan(sample, { k, seed, init: 'random', maxIterations: ITERATIONS });
  const { centroids } = yield* inStage(clustering, 'clustering', 0, CLUSTERED);
  if (byDirection) return yield* directions(centroids);
  if (dtype === 'float64') return centroids;
  const centres = createArray('float32', centroids.shape);
  castInto(centres.shape, centres, centroids);
  return centres;
}

/** Gives the store's rows from `first` on their partitions, and returns how many have one now. */
function* label(
  contents: Contents,
  store: Store,
  centres: Centres & Pick<Partitions, 'labels'>,
  first: number,
  threads: number,
): Plan<number> {
  const { count } = store;
  centres.labels = grown(centres.labels, first, count);
  const rows = rowRange(store.rows(), first, count - first);
  const assigning = assign(centres, contents.metric, rows, centres.labels.subarray(first), {
    fn: FN,
    threads,
    from: 0,
    to: 1,
  });
  yield* inStage(assigning, 'assigning', CLUSTERED, ASSIGNED);
  return count;
}

/** A view of all the store's rows in partitions, for the index to take at once. */
function* partition(contents: Contents, store: Store, centres: Centres, threads: number): Plan<View> {
  const { metric } = contents;
  const labelled = { ...centres, labels: allocate('int32', 0) as Int32Array };
  const size = yield* label(contents, store, labelled, 0, threads);
  const frames = yield* chooseFrames(store.rows(size), labelled.labels, centres, metric);
  const partitions = { ...labelled, frames };
  const view = new View(store, metric, partitions);
  view.size = size;
  // No search knows this view yet, so its layout may grow on workers.
  const grow = function* (): Plan<void> {
    const labelledRows = yield* label(contents, store, partitions, view.size, threads);
    yield* view.layOut(store.rows(), labelledRows);
  };
  yield* grow();
  if (store.size > 0) {
    const measuring = view.calibrated(view.layout as Layout, 1, contents.changes, {
      fn: FN,
      threads,
      from: 0,
      to: 1,
    });
    yield* inStage(measuring, 'measuring recall', ASSIGNED, 1);
  }
  // Rows may come faster than these steps take them in. The last few are taken in here and now.
  for (let behind = Infinity; store.count - view.size > 0 && store.count - view.size < behind / 2; ) {
    behind = store.count - view.size;
    yield* grow();
  }
  runInline(grow());
  return view;
}

export function* trainPlan(threads: number, contents: Contents, options?: TrainOptions): Plan<void> {
  checkOptions(FN, options, ['partitions', 'seed']);
  const { size, metric } = contents;
  if (size === 0) throw new RangeError(`${FN}: the index has no rows; add some first`);
  const usual = Math.ceil(Math.min(PARTITIONS_A_ROOT * Math.sqrt(size), size / FEWEST_PARTITION_ROWS));
  const count = checkInteger(FN, 'partitions', options?.partitions ?? usual, 1);
  if (count > size)
    throw new RangeError(
      `${FN}: partitions is ${count} but the index has only ${size} rows; lower it or add rows`,
    );
  const seed = checkInteger(FN, 'seed', options?.seed ?? 0, 0, 2 ** 32);
  const centres = yield* prepareCentres(FN, yield* findCentres(contents, count, seed), metric);
  contents.trainings++;
  try {
    // Only an index at its limit of rows compacts meanwhile. That moves the rows, so they are labelled again.
    let view: View;
    do view = yield* partition(contents, contents.view.store, centres, threads);
    while (view.store !== contents.view.store);
    contents.view = view;
  } finally {
    contents.trainings--;
  }
  contents.compactIfDue();
}
