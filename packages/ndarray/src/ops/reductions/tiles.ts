// Cuts an operation that maps each lane of one array onto a lane of another into chunks of tiles.
import type { NDArray } from '../../core/ndarray.js';
import { checkpoint, type Plan, step, type Task } from '../../core/plan.js';
import type { Tile } from '../../kernels/tile.js';
import type { Progress } from './axes.js';
import { type Axis, countOf, mergeAxes, offsetAt, takeInner } from './walk.js';

export const TILE_ELEMENTS = 2 ** 16;

/** `from` and `to` differ in shape along `axis` at most. */
export interface Lanes {
  readonly from: NDArray;
  readonly to: NDArray;
  readonly axis: number;
}

export interface Tiling extends Lanes {
  readonly lane: Axis;
  readonly outer: readonly Axis[];
  readonly tileLanes: number;
  readonly tiles: number;
  readonly chunkTiles: number;
}

export interface TileOptions {
  /** Nanoseconds for each element. */
  readonly cost: number;
  readonly progress: Progress;
  /** The fewest lanes in a tile, where neighbouring lanes lie closer together than a lane's elements. */
  readonly together?: number;
}

/** Runs `task` on every tile. Its arguments are the tiling and `settings`. */
export function* mapLanes<Settings>(
  task: Task<Tiling & Settings, void>,
  { from, to, axis }: Lanes,
  settings: Settings,
  { cost, progress, together = 1 }: TileOptions,
): Plan<void> {
  if (to.size === 0) return;
  const axes = from.shape.map((length, i) => ({ length, strides: [from.strides[i], to.strides[i]] }));
  const [{ length, strides }] = axes.splice(axis, 1);
  const outer = mergeAxes(axes);
  const lane = takeInner(outer, 16);
  const fewest = Math.abs(lane.strides[0]) < Math.abs(strides[0]) ? together : 1;
  const tileLanes = Math.min(lane.length, Math.max(fewest, Math.floor(TILE_ELEMENTS / (length || 1))));
  const tiles = countOf(outer) * Math.ceil(lane.length / tileLanes);
  const chunkTiles = Math.ceil(TILE_ELEMENTS / Math.max(tileLanes * length, 256));
  const args = { from, to, axis, lane, outer, tileLanes, tiles, chunkTiles, ...settings };
  yield* step(task, args, { chunks: Math.ceil(tiles / chunkTiles), cost: cost * from.size, progress });
}

export function eachTile(tiling: Tiling, chunk: number, visit: (from: Tile, to: Tile) => void): void {
  const { axis, lane, outer, tileLanes, tiles, chunkTiles } = tiling;
  const groups = Math.ceil(lane.length / tileLanes);
  for (let tile = chunk * chunkTiles; tile < Math.min(tiles, (chunk + 1) * chunkTiles); tile++) {
    const first = (tile % groups) * tileLanes;
    const tileOf = ({ dtype, data, offset, shape, strides }: NDArray, p: number): Tile => ({
      dtype,
      data,
      offset: offset + offsetAt(outer, Math.floor(tile / groups), p) + first * lane.strides[p],
      lanes: Math.min(tileLanes, lane.length - first),
      laneStride: lane.strides[p],
      length: shape[axis],
      stride: strides[axis],
    });
    visit(tileOf(tiling.from, 0), tileOf(tiling.to, 1));
    checkpoint();
  }
}
