// Each point's mean distance to its own cluster and to the nearest other, with each pair measured once.
//
// The points lie in cluster order, and are cut into blocks. Step t measures the pairs of blocks (i, j) with
// i + j = t and i ≤ j, and both blocks use the distances. No block is in two pairs of one step, and each meets
// the others in ascending order. So a point needs one running sum however many clusters there are, and that
// sum has the bits of a plain loop over a cluster's rows however the blocks are cut.
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import type { Metric } from '../kernels/metrics.js';
import { measureBlock, type Pairing, pairingOf, type Range } from '../neighbors/distance-block.js';
import { batchRows } from '../rows/exact.js';
import { chunkScratch } from '../rows/scratch.js';
import type { Matrix } from '../rows/sparse-row.js';
import type { Clusters } from './clusters.js';
import { FEWEST_BLOCK_ROWS, LINE_PADDING, MOST_BLOCK_ROWS, WANTED_BLOCKS } from './tuning.js';

/** By place. `own` leaves the point itself out, and is NaN for a point that is alone. */
export interface MeanDistances {
  readonly own: Float64Array;
  readonly nearest: Float64Array;
}

interface Tally extends MeanDistances, Omit<Clusters, 'order'> {
  /** By place: the sum of the distances to the cluster that is being passed. */
  readonly sums: Float64Array;
}

/** The distance of a block's i-th point to its j-th target is `data[i * pointStride + j * targetStride]`. */
interface Block {
  readonly data: Float64Array;
  readonly pointStride: number;
  readonly targetStride: number;
}

/** Adds targets `first` up to `end` to each point's sum. Four sums at a time hide the latency of each. */
function addTargets(sums: Float64Array, block: Block, first: number, end: number): void {
  const { data, pointStride, targetStride } = block;
  const last = sums.length - 1;
  for (let i = 0; i <= last; i += 4) {
    const j = Math.min(i + 1, last);
    const k = Math.min(i + 2, last);
    const l = Math.min(i + 3, last);
    const toJ = (j - i) * pointStride;
    const toK = (k - i) * pointStride;
    const toL = (l - i) * pointStride;
    let a = sums[i];
    let b = sums[j];
    let c = sums[k];
    let d = sums[l];
    const stop = i * pointStride + end * targetStride;
    for (let at = i * pointStride + first * targetStride; at < stop; at += targetStride) {
      a += data[at];
      b += data[at + toJ];
      c += data[at + toK];
      d += data[at + toL];
    }
    sums[i] = a;
    sums[j] = b;
    sums[k] = c;
    sums[l] = d;
  }
}

/** Turns the sums of a cluster that has been passed into means. */
function finishCluster(tally: Tally, cluster: number, top: number, bottom: number): void {
  const { sums, own, nearest, starts } = tally;
  const start = starts[cluster];
  const end = starts[cluster + 1];
  for (let place = top; place < bottom; place++) {
    if (place >= start && place < end) own[place] = sums[place] / (end - start - 1);
    else {
      const mean = sums[place] / (end - start);
      if (mean < nearest[place]) nearest[place] = mean;
    }
    sums[place] = 0;
  }
}

function addBlock(tally: Tally, block: Block, [top, bottom]: Range, [left, right]: Range): void {
  const { clusterAt, starts } = tally;
  const sums = tally.sums.subarray(top, bottom);
  for (let cluster = clusterAt[left]; starts[cluster] < right; cluster++) {
    const end = starts[cluster + 1];
    addTargets(sums, block, Math.max(starts[cluster], left) - left, Math.min(end, right) - left);
    if (end <= right) finishCluster(tally, cluster, top, bottom);
  }
}

/** Chunk c takes the blocks `first + c` and `diagonal - first - c`, of `side` points each. */
interface SweepArgs {
  readonly pairing: Pairing;
  readonly tally: Tally;
  readonly side: number;
  readonly diagonal: number;
  readonly first: number;
}

const sweepTask = defineTask(
  'silhouette.sweep',
  ({ pairing, tally, side, diagonal, first }: SweepArgs, chunk): void => {
    const rangeOf = (block: number): Range => [block * side, Math.min((block + 1) * side, tally.sums.length)];
    const [down, along] = [rangeOf(first + chunk), rangeOf(diagonal - first - chunk)];
    const stride = side + LINE_PADDING;
    const data = chunkScratch().take(Float64Array, side * stride);
    measureBlock(pairing, down, along, data, stride);
    // By the cosine or the dot product, a row need not be at distance 0 from itself.
    if (down[0] === along[0]) for (let i = 0; i < side; i++) data[i * stride + i] = 0;
    else addBlock(tally, { data, pointStride: 1, targetStride: stride }, along, down);
    addBlock(tally, { data, pointStride: stride, targetStride: 1 }, down, along);
  },
);

export function* meanDistances(
  points: Matrix,
  { clusterAt, starts }: Clusters,
  metric: Metric,
): Plan<MeanDistances> {
  const [rows, cols] = points.shape;
  const wanted = FEWEST_BLOCK_ROWS * Math.ceil(rows / WANTED_BLOCKS / FEWEST_BLOCK_ROWS);
  const side = Math.min(rows, wanted, MOST_BLOCK_ROWS, batchRows(cols));
  const pairing = pairingOf(points, points, metric, side);
  const [sums, own, nearest] = [0, 1, 2].map(() => allocate('float64', rows, 'silhouette'));
  const tally = { sums, own, nearest: nearest.fill(Infinity), clusterAt, starts };
  const blocks = Math.ceil(rows / side);
  const pairs = (blocks * (blocks + 1)) / 2;
  for (let diagonal = 0, done = 0; done < pairs; diagonal++) {
    const first = Math.max(0, diagonal - blocks + 1);
    const chunks = Math.floor(diagonal / 2) - first + 1;
    const progress = { stage: 'silhouette', from: done / pairs, to: (done + chunks) / pairs };
    const cost = chunks * side * side * pairing.cost;
    yield* step(sweepTask, { pairing, tally, side, diagonal, first }, { chunks, cost, progress });
    done += chunks;
  }
  return { own, nearest };
}
