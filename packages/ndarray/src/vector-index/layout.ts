// The codes of some rows of a store, in the order that a search reads them. Rows are only ever appended, and a
// search that is under way passes over those. A layout that is full is replaced by a larger one.

import type { NDArray } from '../core/ndarray.js';
import type { Plan } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { PANEL } from '../kernels/constants/distance.js';
import type { Metric } from '../kernels/metrics.js';
import { type Frames, frameAt } from '../neighbors/partitions/searcher.js';
import { bitsFor } from '../neighbors/scan/costs.js';
import type { Searcher } from '../neighbors/searcher.js';
import { chooseFrame } from '../rows/frame.js';
import { rowRange } from '../rows/matrix.js';
import { codeRows, panelsFor } from './coding.js';

export interface Layout {
  /** How many rows it has. */
  readonly size: number;
  /** Takes rows of `data` that come after all it has. Returns false, with nothing changed, if it has no room. */
  append(data: NDArray, positions: Int32Array): Plan<boolean>;
  searcher(data: NDArray, probes?: number): Searcher;
}

export const inPanels = (places: number): number => Math.ceil(places / PANEL) * PANEL;

/** All rows in one run, for a scan. */
export class FlatLayout implements Layout {
  size = 0;
  private readonly list: Int32Array;
  private readonly panels: Int32Array | undefined;

  private constructor(
    private readonly metric: Metric,
    private readonly frames: Frames | undefined,
    cols: number,
    room: number,
  ) {
    this.list = allocate('int32', inPanels(room));
    this.panels = panelsFor(room, cols, frames);
  }

  /** An empty one with room for so many rows, in a frame that suits `data`. */
  static *create(data: NDArray, metric: Metric, room: number): Plan<FlatLayout> {
    const bits = data.size > 0 ? bitsFor(metric, data, 0) : undefined;
    const frame = bits && (yield* chooseFrame(data, metric));
    const frames = frame && {
      bits,
      unit: frame.unit,
      normalise: frame.normalise,
      centres: frame.centre,
      frameOf: allocate('int32', 1),
    };
    return new FlatLayout(metric, frames, data.shape[1], room);
  }

  *append(data: NDArray, positions: Int32Array): Plan<boolean> {
    const { metric, list, frames, panels, size } = this;
    if (size + positions.length > list.length) return false;
    list.set(positions, size);
    yield* codeRows({ data, metric, list, frames, panels }, [
      { start: size, count: positions.length, partition: 0 },
    ]);
    this.size += positions.length;
    return true;
  }

  searcher(data: NDArray): Searcher {
    const { list, frames, panels, size } = this;
    const isEveryRow = list[size - 1] === size - 1;
    return {
      kind: 'scan',
      data: isEveryRow ? rowRange(data, 0, size) : data,
      list: isEveryRow ? undefined : { rows: list, count: size },
      checked: true,
      frame: frames && frameAt(frames, 0, data.shape[1]),
      bits: frames?.bits,
      panels,
    };
  }
}
