import { checkChoice, checkFlag, checkOptions } from '../../core/checks.js';
import { toNDArray } from '../../core/convert.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { elementsOf } from '../../core/nested.js';
import { type ArraysOf, stretch } from './broadcast.js';

/** Options of `meshgrid`. */
export interface MeshgridOptions {
  /** 'xy' (the default) runs the first vector along the columns; 'ij' runs each along its own axis. */
  indexing?: 'xy' | 'ij';
  /** Leaves every other axis at length 1, to be broadcast. */
  sparse?: boolean;
  /** False gives views of the vectors instead of copies. */
  copy?: boolean;
}

/**
 * For each vector, its coordinate at every point of the grid that the vectors span.
 *
 * @example
 * const [x, y] = nd.meshgrid([1, 2, 3], [4, 5]); // both have shape [2, 3]
 */
export function meshgrid<T extends ArrayInput[]>(...vectors: T): ArraysOf<T>;
export function meshgrid<T extends ArrayInput[]>(...vectorsThenOptions: [...T, MeshgridOptions]): ArraysOf<T>;
export function meshgrid(...args: (ArrayInput | MeshgridOptions)[]): NDArray[] {
  const fn = 'meshgrid';
  const last = args.at(-1);
  const hasOptions =
    last === undefined || (typeof last === 'object' && !Array.isArray(last) && !elementsOf(last));
  const options = hasOptions ? (args.pop() as MeshgridOptions | undefined) : undefined;
  checkOptions(fn, options, ['indexing', 'sparse', 'copy']);
  const swapped =
    checkChoice(fn, 'indexing', options?.indexing ?? 'xy', ['xy', 'ij']) === 'xy' && args.length > 1;
  const sparse = checkFlag(fn, 'sparse', options?.sparse);
  const copy = checkFlag(fn, 'copy', options?.copy, true);
  const vectors = args.map((vector) => toNDArray(fn, vector as ArrayInput));
  const axisOf = (i: number): number => (swapped && i < 2 ? 1 - i : i);
  const shape = vectors.map((_, axis) => vectors[axisOf(axis)].size);
  return vectors.map((vector, i) => {
    const line = vector.reshape(shape.map((length, axis) => (axis === axisOf(i) ? length : 1)));
    const grid = sparse ? line : stretch(fn, line, shape);
    return copy ? grid.copy() : grid;
  });
}
