// The layout of a trained index.

import type { NDArray } from '../core/ndarray.js';
import { defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { NO_ROW, PANEL, ROUNDING_MARGIN } from '../kernels/constants/distance.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { gapOf, RUN, RUN_COUNT, RUN_NEXT, RUN_ROOM, RUN_START } from '../neighbors/partitions/searcher.js';
import type { Searcher } from '../neighbors/searcher.js';
import { codeRows, panelsFor, type Stretch } from './coding.js';
import { inPanels, type Layout } from './layout.js';
import type { Partitions } from './partitions.js';
import { RUN_GROWTH, SORT_ROW_COST } from './tuning.js';

interface SortArgs {
  readonly positions: Int32Array;
  readonly labels: Int32Array;
  readonly partitions: number;
  readonly sorted: Int32Array;
}

/** Writes the positions to `sorted` by partition. Returns each partition that has some, and then how many. */
const sortTask = defineTask('index.sort', ({ positions, labels, partitions, sorted }: SortArgs): number[] => {
  const places = new Int32Array(partitions);
  for (let i = 0; i < positions.length; i++) places[labels[positions[i]]]++;
  const groups: number[] = [];
  for (let partition = 0, start = 0; start < positions.length; partition++) {
    const count = places[partition];
    if (count > 0) groups.push(partition, count);
    places[partition] = start;
    start += count;
  }
  for (let i = 0; i < positions.length; i++) sorted[places[labels[positions[i]]]++] = positions[i];
  return groups;
});

/** Each partition's rows in a chain of runs: one that it starts with, and one more whenever that is full. */
export class PartitionLayout implements Layout {
  size = 0;
  private readonly list: Int32Array;
  private readonly panels: Int32Array | undefined;
  private readonly radii: Float64Array;
  private readonly runs: Int32Array;
  /** By partition: its last run, and its rows. */
  private readonly tails: Int32Array;
  private readonly sizes: Int32Array;
  private runCount: number;
  private placesUsed = 0;

  /** An empty one with room for about so many rows. */
  constructor(
    private readonly partitions: Partitions,
    private readonly metric: Metric,
    room: number,
  ) {
    const [count, cols] = partitions.centres.data.shape;
    const places = inPanels(room * (1 + RUN_GROWTH)) + 2 * PANEL * count;
    this.list = allocate('int32', places);
    this.panels = panelsFor(places, cols, partitions.frames);
    this.radii = allocate('float64', count);
    this.runs = allocate('int32', RUN * (count + places / PANEL));
    this.tails = Int32Array.from({ length: count }, (_, partition) => partition);
    this.sizes = new Int32Array(count);
    this.runCount = count;
  }

  /** The places of the run that a partition must add to take `count` more rows. */
  private roomNeeded(partition: number, count: number): number {
    const run = RUN * this.tails[partition];
    const left = count - (this.runs[run + RUN_ROOM] - this.runs[run + RUN_COUNT]);
    return left > 0 ? inPanels(Math.max(left, this.sizes[partition] * RUN_GROWTH)) : 0;
  }

  /** Gives `rows` their places. A search that reads the runs meanwhile finds there NO_ROW, or a row that it cannot see. */
  private place(partition: number, rows: Int32Array, stretches: Stretch[]): void {
    const { runs, list, tails } = this;
    const room = this.roomNeeded(partition, rows.length);
    const fill = (run: number, from: number): number => {
      const start = runs[run + RUN_START] + runs[run + RUN_COUNT];
      const count = Math.min(rows.length - from, runs[run + RUN_ROOM] - runs[run + RUN_COUNT]);
      list.set(rows.subarray(from, from + count), start);
      runs[run + RUN_COUNT] += count;
      stretches.push({ start, count, partition });
      return count;
    };
    const placed = fill(RUN * tails[partition], 0);
    this.sizes[partition] += rows.length;
    if (room === 0) return;
    const run = this.size === 0 ? partition : this.runCount++;
    runs[RUN * run + RUN_START] = this.placesUsed;
    runs[RUN * run + RUN_ROOM] = room;
    list.fill(NO_ROW, this.placesUsed + rows.length - placed, this.placesUsed + room);
    this.placesUsed += room;
    fill(RUN * run, placed);
    if (run !== partition) runs[RUN * tails[partition] + RUN_NEXT] = run;
    tails[partition] = run;
  }

  *append(data: NDArray, positions: Int32Array): Plan<boolean> {
    const { metric, list, panels, radii } = this;
    const { centres, frames, labels, slack } = this.partitions;
    const sorted = allocate('int32', positions.length);
    const [groups] = yield* step(
      sortTask,
      { positions, labels, partitions: radii.length, sorted },
      { chunks: 1, cost: SORT_ROW_COST * sorted.length },
    );
    let needed = 0;
    for (let i = 0; i < groups.length; i += 2) needed += this.roomNeeded(groups[i], groups[i + 1]);
    if (this.placesUsed + needed > list.length) return false;
    const stretches: Stretch[] = [];
    for (let i = 0, first = 0; i < groups.length; first += groups[i + 1], i += 2)
      this.place(groups[i], sorted.subarray(first, first + groups[i + 1]), stretches);
    const gap = gapOf(METRICS[metric].partitionBy);
    yield* codeRows(
      { data, metric, list, frames, panels, centres: centres.data },
      stretches,
      (partition, distance) => {
        radii[partition] = Math.max(radii[partition], gap(distance) * (1 + ROUNDING_MARGIN) + slack);
      },
    );
    this.size += positions.length;
    return true;
  }

  searcher(data: NDArray, probes?: number): Searcher {
    const { list, panels, radii, size } = this;
    const { centres, frames } = this.partitions;
    const runs = this.runs.subarray(0, RUN * this.runCount);
    return { kind: 'partitions', data, centres, radii, runs, list, size, frames, panels, probes };
  }
}
