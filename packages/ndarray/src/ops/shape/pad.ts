import { castInto } from '../../core/cast.js';
import { checkChoice, checkOptions } from '../../core/checks.js';
import { type DTypeOf, toNDArray, toOperand } from '../../core/convert.js';
import { type ArrayInput, createArray, type NDArray } from '../../core/ndarray.js';
import { showShape } from '../../core/shape.js';
import { createIndices, toCounts } from '../indexing/indices.js';
import { gatherInto, selectAlong } from '../indexing/selection.js';
import { narrow } from './axes.js';
import { stretch } from './broadcast.js';

/** Options of `pad`. */
export interface PadOptions {
  /**
   * What goes after `1 2 3`: 'constant' (the default) gives `0 0`, 'edge' `3 3`, 'reflect' `2 1`,
   * 'symmetric' `3 2` and 'wrap' `1 2`.
   */
  mode?: 'constant' | 'edge' | 'reflect' | 'symmetric' | 'wrap';
  /** The constant, in any of the forms that `width` takes. 0 by default. */
  constantValues?: ArrayInput;
}

const remainder = (i: number, period: number): number => ((i % period) + period) % period;

/** For each mode, the entry that stands at index `i`, outside an axis of length `n`. */
const SOURCES = {
  edge: (i: number, n: number): number => (i < 0 ? 0 : n - 1),
  reflect: (i: number, n: number): number =>
    n > 1 ? n - 1 - Math.abs(remainder(i, 2 * n - 2) - (n - 1)) : 0,
  symmetric: (i: number, n: number): number => Math.min(remainder(i, 2 * n), remainder(-1 - i, 2 * n)),
  wrap: remainder,
};
const MODES = ['constant', ...(Object.keys(SOURCES) as (keyof typeof SOURCES)[])] as const;

/** `values` as a [before, after] pair for each axis. */
function pairs(name: string, values: NDArray, ndim: number): NDArray {
  const [sides = 1, axes = 1, extra] = values.shape.toReversed();
  if (extra === undefined && (sides === 1 || sides === 2) && (axes === 1 || axes === ndim)) {
    return stretch('pad', values, [ndim, 2]);
  }
  throw new RangeError(
    `pad: ${name} has shape ${showShape(values.shape)}; give one value, [before, after], or ${ndim} such pairs`,
  );
}

/**
 * A copy with a border. `width` is one number, `[before, after]`, or such a pair for each axis.
 * Throws on a negative width, and when an empty axis would have to supply the border.
 *
 * @example
 * nd.pad([1, 2, 3], [1, 2], { mode: 'edge' }); // [1, 1, 2, 3, 3, 3]
 */
export function pad<T extends ArrayInput>(a: T, width: ArrayInput, options?: PadOptions): NDArray<DTypeOf<T>>;
export function pad(a: ArrayInput, width: ArrayInput, options?: PadOptions): NDArray {
  checkOptions('pad', options, ['mode', 'constantValues']);
  const from = toNDArray('pad', a);
  const { dtype, shape, ndim } = from;
  const mode = checkChoice('pad', 'mode', options?.mode ?? 'constant', MODES);
  if (mode !== 'constant' && options?.constantValues !== undefined) {
    throw new TypeError(`pad: constantValues is set but mode is '${mode}'; leave one of them out`);
  }
  const widths: number[][] = (
    pairs('width', toCounts('pad', 'width', width), ndim) as NDArray<'float64'>
  ).toArray();
  const constants = pairs(
    'constantValues',
    toOperand('pad', 'constantValues', options?.constantValues ?? 0, dtype),
    ndim,
  );
  const result = createArray(
    dtype,
    widths.map(([before, after], axis) => before + shape[axis] + after),
    'pad',
  );
  const bare = shape.findIndex((length, axis) => length === 0 && result.shape[axis] > 0);
  if (bare >= 0 && mode !== 'constant') {
    throw new RangeError(`pad: axis ${bare} is empty, so mode '${mode}' has nothing to copy; use 'constant'`);
  }
  if (result.size === 0) return result;

  // The filled region grows by one axis at a time, so later axes decide the corners.
  const region = (grown: number): NDArray =>
    widths.reduce(
      (view, [before], axis) => (axis < grown ? view : narrow(view, axis, before, shape[axis])),
      result,
    );
  castInto(shape, region(0), from);
  for (let axis = 0; axis < ndim; axis++) {
    const [filled, grown] = [region(axis), region(axis + 1)];
    const [before] = widths[axis];
    widths[axis].forEach((count, side) => {
      const start = side === 0 ? -before : shape[axis];
      const border = narrow(grown, axis, before + start, count);
      if (mode === 'constant') {
        castInto(border.shape, border, stretch('pad', constants.slice(axis, side), border.shape));
        return;
      }
      const indices = createIndices('pad', [count], shape[axis]);
      for (let i = 0; i < count; i++) indices.data[i] = SOURCES[mode](start + i, shape[axis]);
      gatherInto(border, selectAlong('pad', filled, axis, indices));
    });
  }
  return result;
}
