// One shard's side of k-means. With room for codes and bounds it is one block that keeps them, as on one machine.
// Without, it is read in segments, each prepared afresh. Labels and sums have the same bits either way.

import { type Assigner, type PointRows, sum } from '../cluster/contract.js';
import { unlabel } from '../cluster/lloyd.js';
import { measureAll } from '../cluster/measure.js';
import { createNearest, meetCandidates, type Nearest } from '../cluster/oversampling.js';
import { type AnyPoints, preparePoints } from '../cluster/point-set.js';
import { isNDArray, type NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { checkValues } from '../rows/records.js';
import { type DenseSource, Segments } from '../rows/segments.js';
import { Temporaries } from '../rows/temporaries.js';
import { CHUNK_VALUES } from '../rows/tuning.js';
import type { ShardMemory } from './contract.js';
import { clusteringBytes, inSegments } from './footprint.js';

export const POINTS = { fn: 'kmeans', name: 'points', metric: 'sqeuclidean', firstRow: 0 } as const;

/** Some of the shard's rows, from `start` on, as a set of points of their own. */
export interface Block {
  readonly points: AnyPoints;
  readonly rows: NDArray;
  readonly start: number;
}

/** What is kept between requests. A run has `sampling` first, and then `labelling`. */
interface Kept {
  whole?: AnyPoints;
  sampling?: { readonly nearest: Nearest; readonly met: number };
  labelling?: {
    readonly labels: Int32Array;
    /** Its own copy of the centroids that the labels belong to. */
    readonly centroids: Float64Array;
    assigner?: Assigner<PointRows>;
  };
}

const totalTask = defineTask('shards.total', (values: Float64Array, chunk): number =>
  sum(values.subarray(chunk * CHUNK_VALUES, (chunk + 1) * CHUNK_VALUES)),
);

/** In an order that does not depend on the blocks. */
export function* totalOf(values: Float64Array): Plan<number> {
  const { length } = values;
  return sum(yield* step(totalTask, values, { chunks: Math.ceil(length / CHUNK_VALUES), cost: length }));
}

interface ShiftArgs {
  readonly held: Float64Array;
  readonly next: Float64Array;
  readonly shifts: Float64Array;
}

/** Replaces the held centroids, notes how far each moved, and says whether any differs. */
const shiftTask = defineTask('shards.shift', ({ held, next, shifts }: ShiftArgs): boolean => {
  const cols = held.length / shifts.length;
  let differs = false;
  for (let cluster = 0, at = 0; cluster < shifts.length; cluster++) {
    let shift = 0;
    for (const end = at + cols; at < end; at++) {
      const difference = next[at] - held[at];
      shift += difference * difference;
      if (difference !== 0) differs = true;
      held[at] = next[at];
    }
    shifts[cluster] = shift;
  }
  return differs;
});

export class ShardPoints {
  readonly rows: number;
  readonly cols: number;
  private readonly kept: Kept;
  /** What the one block takes, if there is room for it. */
  private readonly bytes: number | undefined;

  /** `name` tells the run apart from others in `memory`. */
  constructor(
    private readonly source: DenseSource,
    private readonly memory: ShardMemory,
    private readonly name: string,
    private readonly k: number,
  ) {
    [this.rows, this.cols] = source.shape;
    const kept = memory.take<Kept>(name) ?? {};
    const bytes = isNDArray(source) ? clusteringBytes(source, k) : undefined;
    this.bytes = bytes && memory.hasRoom(bytes) ? bytes : undefined;
    this.kept = !!kept.whole === !!this.bytes ? kept : {};
  }

  /** Leaves what it has for the run's next request. */
  keep(): void {
    const { memory, name, kept, rows } = this;
    const labelBytes = kept.sampling ? 12 * rows : 4 * rows + 8 * this.k * this.cols;
    if (this.bytes || memory.hasRoom(labelBytes, true)) memory.keep(name, kept, this.bytes ?? labelBytes);
  }

  /** Each row's nearest candidate. They must begin with those of the run's earlier requests. */
  *nearestOf(candidates: Float64Array): Plan<Nearest> {
    const { kept, cols } = this;
    const count = candidates.length / cols;
    const { nearest, met } =
      kept.sampling && kept.sampling.met <= count
        ? kept.sampling
        : { nearest: createNearest(this.rows), met: 0 };
    kept.sampling = { nearest, met: count };
    kept.labelling = undefined;
    if (met === count) return nearest;
    yield* this.eachBlock(({ points, start }) => {
      const [owners, closest] = [nearest.owners.subarray(start), nearest.closest.subarray(start)];
      const scratch = allocate('int32', points.rows, 'kmeans');
      return meetCandidates(points, { owners, closest }, candidates.subarray(met * cols), met, scratch);
    });
    return nearest;
  }

  /** Each row's nearest centroid, valid until the next call. `visit` sees each block once it is labelled. */
  *label(next: Float64Array, visit?: (block: Block, labels: Int32Array) => Plan<unknown>): Plan<Int32Array> {
    const { kept } = this;
    const known = kept.labelling?.centroids.length === next.length ? kept.labelling : undefined;
    const labelling = known ?? {
      labels: allocate('int32', this.rows, 'kmeans'),
      centroids: allocate('float64', next.length, 'kmeans'),
    };
    kept.labelling = labelling;
    kept.sampling = undefined;
    const { labels, centroids } = labelling;
    const shifts = allocate('float64', next.length / this.cols);
    const [differs] = yield* step(
      shiftTask,
      { held: centroids, next, shifts },
      { chunks: 1, cost: 2 * next.length },
    );
    const isCurrent = known && !differs;
    if (isCurrent && !visit) return labels;
    yield* this.eachBlock(function* (block): Plan<void> {
      const { points, rows, start } = block;
      if (!isCurrent) {
        const own = labels.subarray(start, start + points.rows);
        let { assigner } = labelling;
        if (!assigner) yield* unlabel(own);
        else if (assigner.follow) yield* assigner.follow(shifts);
        assigner ??= yield* points.assigner(centroids, own);
        yield* assigner.assign(rows, 0, points.moves);
        if (kept.whole) labelling.assigner = assigner;
      }
      if (visit) yield* visit(block, labels);
    });
    return labels;
  }

  /** Each row's squared distance to its nearest centroid, and which that is. */
  *measure(centroids: Float64Array): Plan<{ distances: Float64Array; labels: Int32Array }> {
    const distances = allocate('float64', this.rows, 'kmeans');
    const labels = yield* this.label(centroids, (block, all) =>
      measureAll(inPlace(block), centroids, all, distances),
    );
    return { distances, labels };
  }

  /** Each row's squared distance to `point`. */
  *measureFrom(point: Float64Array): Plan<Float64Array> {
    const distances = allocate('float64', this.rows, 'kmeans');
    yield* this.eachBlock((block) => measureAll(inPlace(block), point, undefined, distances));
    return distances;
  }

  private *eachBlock(visit: (block: Block) => Plan<unknown>): Plan<void> {
    const { source, kept, k } = this;
    if (this.bytes) {
      kept.whole ??= yield* preparePoints(source, k, false, allocate);
      yield* visit({ points: kept.whole, rows: source as NDArray, start: 0 });
      return;
    }
    yield* new Segments(inSegments(source, this.memory)).eachBlock(function* (rows, start): Plan<void> {
      const temporaries = new Temporaries();
      let points: AnyPoints;
      try {
        points = yield* preparePoints(rows, k, false, temporaries.allocate);
      } catch (error) {
        // To name the row by its place in the shard.
        yield* checkValues(rows, { ...POINTS, firstRow: start });
        throw error;
      }
      yield* visit({ points, rows, start });
      temporaries.release();
    });
  }
}

/** The block's points, numbered as in the shard. */
function inPlace({ points, rows, start }: Block): AnyPoints {
  return {
    ...points,
    *eachBlock(visit) {
      return [yield* visit(rows, start)];
    },
  };
}
