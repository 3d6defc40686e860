// Finds each sparse point's nearest centroid. An inverted index of the centroids lists the rivals of
// the one it has, float64 estimates decide nearly all duels, and the plain loop decides the rest.

import { checkpoint, defineTask } from '../../core/plan.js';
import type { InvertedIndex } from '../../inverted/build.js';
import { Scorer } from '../../inverted/scorer.js';
import type { Moves } from '../../kernels/assign-contract.js';
import { distanceKernels } from '../../kernels/distance.js';
import { Row, sumOfDifferences } from '../../rows/sparse-row.js';
import type { CsrParts } from '../../sparse/parts.js';
import { movesOf } from '../contract.js';
import { errorOf, estimate } from './estimate.js';

export interface AssignArgs {
  readonly points: CsrParts;
  readonly centroids: Float64Array;
  readonly index: InvertedIndex;
  readonly labels: Int32Array;
  readonly moves: Moves;
  readonly chunkRows: number;
}

/** Each point's nearest centroid so far, and bounds on its distance, which meet once it is measured. */
class Leaders {
  readonly labels: Int32Array;
  private readonly sizes: Float64Array;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly point: Row;
  private readonly centre: Row;

  constructor(
    private readonly args: AssignArgs,
    private readonly first: number,
    count: number,
  ) {
    this.point = new Row(args.points);
    this.centre = new Row(args.index.data);
    this.labels = new Int32Array(count).fill(-1);
    this.sizes = new Float64Array(count);
    this.lows = new Float64Array(count).fill(Infinity);
    this.highs = new Float64Array(count).fill(Infinity);
    for (let slot = 0; slot < count; slot++) {
      this.sizes[slot] = this.point.read(first + slot).size('sqeuclidean');
      this.challenge(slot, Math.max(0, args.labels[first + slot]));
    }
  }

  meet(scorer: Scorer, slot: number): void {
    const { highs, labels } = this;
    const { found, firstRow } = scorer;
    scorer.score(this.point.read(this.first + slot), this.sizes[slot]);
    for (let count = 1; count > 0; ) {
      count = scorer.next(highs[slot]);
      for (let i = 0; i < count; i++) {
        const rival = firstRow + found[i];
        if (rival !== labels[slot] && scorer.lowerBound(found[i]) <= highs[slot]) this.challenge(slot, rival);
      }
    }
  }

  private challenge(slot: number, rival: number): void {
    const { point, centre, labels, lows, highs } = this;
    const { centroids, index, points } = this.args;
    const sizes = this.sizes[slot] + index.sizes[rival];
    const guess = estimate(point, centroids, rival * points.shape[1], sizes);
    let low = guess - errorOf(sizes, points.shape[1]);
    let high = guess + errorOf(sizes, points.shape[1]);
    if (low > highs[slot]) return;
    if (high >= lows[slot]) {
      checkpoint();
      if (lows[slot] < highs[slot])
        lows[slot] = highs[slot] = sumOfDifferences(point, centre.read(labels[slot]), true);
      low = high = sumOfDifferences(point, centre.read(rival), true);
      if (low > lows[slot] || (low === lows[slot] && rival > labels[slot])) return;
    }
    labels[slot] = rival;
    lows[slot] = low;
    highs[slot] = high;
  }
}

export const assignTask = defineTask('kmeans.sparse.assign', (args: AssignArgs, chunk): number => {
  const { points, index, labels, moves, chunkRows } = args;
  const first = chunk * chunkRows;
  const count = Math.min(chunkRows, points.shape[0] - first);
  const leaders = new Leaders(args, first, count);
  for (const block of index.blocks) {
    const scorer = new Scorer(index, block);
    for (let slot = 0; slot < count; slot++) {
      checkpoint();
      leaders.meet(scorer, slot);
    }
  }
  const own = labels.subarray(first, first + count);
  const listed = distanceKernels().listMoves(leaders.labels, own, first, movesOf(moves, first));
  own.set(leaders.labels);
  return listed;
});
