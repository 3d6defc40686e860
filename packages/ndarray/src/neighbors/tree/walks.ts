// Batches of queries through a k-d tree, by the back end's walk if it has one.

import { checkpoint } from '../../core/plan.js';
import { WALK_SPARE } from '../../kernels/constants/tree.js';
import { distanceKernels } from '../../kernels/distance.js';
import type { ListedRows } from '../../kernels/distance-contract.js';
import { type Formula, unrooted } from '../../kernels/metrics.js';
import type { Tree, TreeKernels } from '../../kernels/tree-contract.js';
import { chunkScratch } from '../../rows/scratch.js';
import type { Collector } from '../collector.js';
import { FIRST_RADIUS_RANK, RADIUS_WALK_PAIRS } from '../tuning.js';
import { Walker } from './walk.js';

/** Offers each slot the rows that matter to it. Its query has the same place in the list. */
type Walk = (slots: Int32Array, queries: ListedRows) => void;

class KernelWalk {
  private readonly scratch = chunkScratch();
  private readonly limits: Float64Array;
  private pairs = { slots: new Int32Array(0) as Int32Array, targets: new Int32Array(0) as Int32Array };
  private distances: Float64Array = new Float64Array(0);
  private radiusRank = FIRST_RADIUS_RANK;

  constructor(
    private readonly kernels: TreeKernels,
    private readonly tree: Tree,
    private readonly firstRow: number,
    private readonly formula: Formula,
    private readonly collector: Collector,
    batch: number,
  ) {
    this.limits = this.scratch.take(Float64Array, batch);
  }

  /** Leaves the pairs in `pairs` and `distances`, and returns how many there are. */
  private list(slots: Int32Array, queries: ListedRows, rank: number): number {
    const { scratch, limits, formula, collector } = this;
    const room = slots.length * (2 * rank + WALK_SPARE);
    if (room > this.distances.length) {
      this.pairs = { slots: scratch.take(Int32Array, room), targets: scratch.take(Int32Array, room) };
      this.distances = scratch.take(Float64Array, room);
    }
    for (let i = 0; i < slots.length; i++) limits[i] = unrooted(formula, collector.threshold(slots[i]));
    const visibility = collector.visibility(this.firstRow);
    return this.kernels.walk(
      formula,
      this.tree,
      queries,
      rank,
      slots,
      limits,
      this.pairs,
      this.distances,
      visibility,
    );
  }

  readonly nearest: Walk = (slots, queries) => {
    const count = this.list(slots, queries, this.collector.rank);
    this.collector.offerAll(this.pairs, this.distances, count, this.firstRow);
  };

  /** A query that finds fewer rows than the rank has found all. Otherwise the walks go on from it with a higher rank. */
  readonly within: Walk = (slots, { from, list }) => {
    for (let done = 0; done < slots.length; ) {
      checkpoint();
      const rank = this.radiusRank;
      const end = Math.min(slots.length, done + Math.ceil(RADIUS_WALK_PAIRS / rank));
      const count = this.list(slots.subarray(done, end), { from, list: list.subarray(done, end) }, rank);
      const owners = this.pairs.slots;
      let whole = 0;
      while (whole + rank <= count && owners[whole] !== owners[whole + rank - 1]) whole++;
      const isCut = whole + rank <= count;
      done = isCut ? slots.indexOf(owners[whole], done) : end;
      if (isCut) this.radiusRank = Math.min(4 * rank, this.tree.ids.length + 1);
      this.collector.offerAll(this.pairs, this.distances, isCut ? whole : count, this.firstRow);
    }
  };
}

/** Row `i` of the tree is row `firstRow + i` of the data. A walk takes up to `batch` slots. */
export function openWalk(
  tree: Tree,
  firstRow: number,
  formula: Formula,
  collector: Collector,
  batch: number,
): Walk {
  const kernels = distanceKernels().tree;
  if (kernels) {
    const walk = new KernelWalk(kernels, tree, firstRow, formula, collector, batch);
    return collector.rank > 0 ? walk.nearest : walk.within;
  }
  const walker = new Walker(tree, firstRow, formula, collector);
  return (slots, { from, list }) => {
    for (let i = 0; i < slots.length; i++) walker.search(from, list[i], slots[i]);
  };
}
