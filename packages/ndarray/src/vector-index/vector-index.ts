import { checkChoice, checkInteger, checkOptions, show } from '../core/checks.js';
import { toOperand } from '../core/convert.js';
import type { ArrayInput, NDArray } from '../core/ndarray.js';
import { attachState, stateOf } from '../core/opaque.js';
import { runInline } from '../core/plan.js';
import type { Metric } from '../kernels/metrics.js';
import { checkMetric } from '../neighbors/knn-index.js';
import { checkSameColumns, rowRange, toMatrix } from '../rows/matrix.js';
import { CONTENTS, type PointsInput } from '../rows/points.js';
import { Contents } from './contents.js';
import { checkId, type Id, type Ids, toIds } from './ids.js';
import {
  type NearestIds,
  type NearestOptions,
  toQuery,
  type WithinIds,
  type WithinOptions,
} from './query.js';
import { searchPlan } from './search.js';
import { INDEX_DTYPES, type IndexDType, MAX_DIMENSIONS } from './store.js';
import { createSubset, type Subset } from './subset.js';
import { type TrainOptions, trainPlan } from './train.js';

/** Options of `new VectorIndex`. */
export interface VectorIndexOptions {
  /** The length of every row, up to 1,048,576. */
  dimensions: number;
  /** How distance is measured. The default is 'euclidean'. */
  metric?: Metric;
  /** What rows are kept as. The default is 'float32'. */
  dtype?: IndexDType;
}

/** Options of `add`. */
export interface AddOptions {
  /** An id for each row. If left out, they are counted up from 0, skipping any that is in use. */
  ids?: Ids;
}

/** What an index holds. */
export function contentsOf(fn: string, index: unknown): Contents {
  const contents = stateOf<Contents>(index, CONTENTS);
  if (contents) return contents;
  throw new TypeError(`${fn}: index is ${show(index)}; pass a VectorIndex`);
}

function toRows({ dimensions }: Contents, input: ArrayInput): NDArray {
  const values = toOperand('add', 'rows', input);
  if (values.ndim === 1 && values.size === 0) return values.reshape([0, dimensions]);
  const rows = toMatrix('add', 'rows', values, true);
  checkSameColumns('add', 'rows', rows.shape, 'the index', [0, dimensions]);
  return rows;
}

/**
 * Rows with ids, to search by distance while they come and go. It keeps its own copy of each row. Searches are
 * exact unless they ask for a `recall` or `probes`.
 *
 * @example
 * const index = new nd.VectorIndex({ dimensions: 2, metric: 'cosine' });
 * index.add([[1, 0], [0, 1]], { ids: ['east', 'north'] });
 * index.search([0.1, 2], { k: 1 }).ids; // [['north']]
 */
export class VectorIndex {
  readonly dimensions: number;
  readonly metric: Metric;
  readonly dtype: IndexDType;

  constructor(options: VectorIndexOptions) {
    const fn = 'VectorIndex';
    checkOptions(fn, options, ['dimensions', 'metric', 'dtype']);
    this.dimensions = checkInteger(fn, 'dimensions', options?.dimensions, 1, MAX_DIMENSIONS);
    this.metric = checkMetric(fn, options.metric);
    this.dtype = checkChoice(fn, 'dtype', options.dtype ?? 'float32', INDEX_DTYPES);
    const contents = new Contents(this.dimensions, this.metric, this.dtype);
    attachState(this, CONTENTS, contents, () => this.ids().map((id) => [id, this.get(id)]));
  }

  /** How many rows it has. */
  get size(): number {
    return contentsOf('size', this).size;
  }

  /** How many partitions `train` made, or 0. */
  get partitions(): number {
    return contentsOf('partitions', this).view.partitions?.centres.data.shape[0] ?? 0;
  }

  /**
   * Copies rows in, and returns their ids. A 1-d array is one row. A row whose id is known replaces the earlier one,
   * and counts as newly added. If it throws, as on NaN or a value that the dtype cannot hold, nothing has changed.
   */
  add(rows: ArrayInput, options?: AddOptions): Id[] {
    checkOptions('add', options, ['ids']);
    const contents = contentsOf('add', this);
    const matrix = toRows(contents, rows);
    const ids = options?.ids === undefined ? undefined : toIds('add', 'ids', options.ids);
    if (ids && ids.length !== matrix.shape[0])
      throw new RangeError(
        `add: ids has length ${ids.length} but rows has ${matrix.shape[0]}; give each row one id`,
      );
    return contents.add(matrix, ids);
  }

  /** Removes the rows with these ids, and returns how many there were. Unknown ids are ignored. */
  remove(ids: Ids): number {
    return contentsOf('remove', this).remove(toIds('remove', 'ids', ids));
  }

  /** Whether there is a row with this id. */
  has(id: Id): boolean {
    return contentsOf('has', this).view.store.positionOf(checkId('has', 'id', id)) !== undefined;
  }

  /** A copy of the row with this id, if there is one. */
  get(id: Id): NDArray<IndexDType> | undefined {
    const { store } = contentsOf('get', this).view;
    const position = store.positionOf(checkId('get', 'id', id));
    return position === undefined
      ? undefined
      : (rowRange(store.rows(), position, 1).flatten() as NDArray<IndexDType>);
  }

  /** A list of all ids, the earliest added first. */
  ids(): Id[] {
    const { store } = contentsOf('ids', this).view;
    return Array.from(store.living(), (position) => store.ids[position]);
  }

  /** Prepares ids for many searches `among` them. It follows the index, as rows with those ids come and go. */
  subset(ids: Ids): Subset {
    return createSubset(contentsOf('subset', this), toIds('subset', 'ids', ids));
  }

  /** The `k` nearest rows for each row of `queries`, or all within a `radius`. A 1-d array is one query. */
  search(queries: PointsInput, options: WithinOptions): WithinIds;
  search(queries: PointsInput, options?: NearestOptions): NearestIds;
  search(queries: PointsInput, options?: NearestOptions | WithinOptions): NearestIds | WithinIds {
    return runInline(searchPlan(1, toQuery(contentsOf('search', this), queries, options)));
  }

  /** Partitions the rows by k-means, so that searches can skip some. Rows added later join the nearest partition. */
  train(options?: TrainOptions): void {
    runInline(trainPlan(1, contentsOf('train', this), options));
  }
}
