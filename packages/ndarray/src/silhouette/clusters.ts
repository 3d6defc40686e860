// From labels to the points in cluster order.

import { toOperand } from '../core/convert.js';
import { isFloat } from '../core/dtype.js';
import { type ArrayInput, createArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { showShape } from '../core/shape.js';
import { allocate } from '../core/storage.js';
import { take } from '../ops/indexing/take.js';
import { argsortPlan } from '../ops/sorting/order.js';
import { rowRange } from '../rows/matrix.js';
import { isSparse, type Matrix } from '../rows/sparse-row.js';
import { takeRows } from '../sparse/rearrange.js';
import { GATHERED_VALUES } from './tuning.js';

/** A place is a position in cluster order. Within a cluster, points keep their order. */
export interface Clusters {
  /** By place: which of the labels it stands for, and its cluster, counted from 0. */
  readonly order: Int32Array;
  readonly clusterAt: Int32Array;
  /** Each cluster's first place, and then the number of places. */
  readonly starts: Int32Array;
}

export function toLabels(value: ArrayInput, rows: number): NDArray {
  const labels = toOperand('silhouette', 'labels', value);
  if (labels.ndim !== 1 || labels.size !== rows) {
    throw new RangeError(
      `silhouette: labels has shape ${showShape(labels.shape)} but points has ${rows} rows; give a 1-d array with a label for each row`,
    );
  }
  const { data, offset, strides } = labels;
  for (let row = 0; isFloat(labels.dtype) && row < rows; row++) {
    const label = data[offset + row * strides[0]];
    if (!Number.isInteger(label))
      throw new RangeError(`silhouette: labels[${row}] is ${label}; use whole numbers, or drop that row`);
  }
  return labels;
}

export function* groupByLabel(labels: NDArray): Plan<Clusters> {
  const { data, offset, strides, size } = labels;
  const order = (yield* argsortPlan(labels)).data;
  const clusterAt = allocate('int32', size, 'silhouette');
  const starts = allocate('int32', size + 1, 'silhouette');
  let count = 0;
  for (let place = 0, last: unknown; place < size; place++) {
    const label = data[offset + order[place] * strides[0]];
    if (label !== last) starts[count++] = place;
    clusterAt[place] = count - 1;
    last = label;
  }
  starts[count] = size;
  return { order, clusterAt, starts: starts.subarray(0, count + 1) };
}

interface GatherArgs {
  readonly from: NDArray;
  readonly list: Int32Array;
  readonly to: NDArray;
  readonly height: number;
}

const gatherTask = defineTask('silhouette.gather', ({ from, list, to, height }: GatherArgs, chunk): void => {
  const some = list.subarray(chunk * height, (chunk + 1) * height);
  rowRange(to, chunk * height, some.length).assign(take(from, some, { axis: 0 }));
});

/** A copy of the listed rows. */
export function* gatherRows(from: Matrix, list: Int32Array): Plan<Matrix> {
  if (isSparse(from)) return takeRows(from, list.length, (i) => list[i]);
  const to = createArray(from.dtype, [list.length, from.shape[1]], 'silhouette');
  const height = Math.ceil(GATHERED_VALUES / from.shape[1]);
  const chunks = Math.ceil(list.length / height);
  yield* step(gatherTask, { from, list, to, height }, { chunks, cost: 2 * to.size });
  return to;
}
