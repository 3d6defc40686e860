// NumPy's advanced indexing: masks and integer arrays, mixed with slices.
import { toNDArray, toOperand } from '../../core/convert.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { sameShape, showShape } from '../../core/shape.js';
import { toIndices } from './indices.js';
import { truePositions } from './nonzero.js';
import { flatSteps, type Selection, type Steps, select, sumSteps } from './selection.js';

/** One argument of `at`: a boolean mask, an array of indices, or whatever `slice` takes. */
export type IndexSpec = ArrayInput | string | null;

/** One comma-separated part of an index. Beside an array, a lone integer acts as a 0-d array. */
function partsOf(fn: string, spec: IndexSpec): (NDArray | string)[] {
  if (spec === null) return ['None'];
  if (typeof spec !== 'string') return [toOperand(fn, 'index', spec)];
  const parts = spec.split(',').map((part) => part.trim());
  if (parts.at(-1) === '') parts.pop();
  // An empty part is a mistake, which `slice` reports when it sees the comma.
  return parts.map((part) => (/^[+-]?\d+$/.test(part) ? toNDArray(fn, Number(part)) : part || ','));
}

const isNewAxis = (part: NDArray | string): boolean => part === 'None' || part === 'newaxis';

/** How many axes of the sliced view a part stands for. A 0-d mask adds one. */
function widthOf(part: NDArray | string): number {
  return typeof part !== 'string' && part.dtype === 'bool' ? Math.max(part.ndim, 1) : 1;
}

function basicSpec(part: NDArray | string): string {
  if (typeof part === 'string') return part;
  return part.dtype === 'bool' && part.ndim === 0 ? 'None' : ':,'.repeat(widthOf(part));
}

/** `named` is the axis as the caller counts it, in the array before slicing. */
function stepsOf(fn: string, view: NDArray, axis: number, named: number, index: NDArray): Steps {
  if (index.dtype !== 'bool') {
    const indices = toIndices(fn, index, { length: view.shape[axis], what: `axis ${named}` });
    return { indices, step: view.strides[axis] };
  }
  const end = axis + widthOf(index);
  const shape = view.shape.slice(axis, end);
  if (index.ndim > 0 && !sameShape(index.shape, shape)) {
    throw new RangeError(
      `${fn}: the mask has shape ${showShape(index.shape)} but from axis ${named} the array has ` +
        `${showShape(shape)}; make them equal`,
    );
  }
  return flatSteps(fn, shape, view.strides.slice(axis, end), truePositions(fn, index));
}

export function hasArrays(specs: readonly IndexSpec[]): boolean {
  return specs.some((spec) => spec !== null && typeof spec !== 'string' && typeof spec !== 'number');
}

/** The elements that `specs` select. At least one is an array. */
export function selectAt(fn: string, a: NDArray, specs: readonly IndexSpec[]): Selection {
  const parts = specs.flatMap((spec) => partsOf(fn, spec));
  const basic = parts.map(basicSpec);
  const added = basic.filter(isNewAxis).length;
  const spanned = parts.reduce((sum, part) => sum + (part === '...' ? 0 : widthOf(part)), 0);
  if (spanned - added > a.ndim) {
    throw new RangeError(`${fn}: the index covers ${spanned - added} axes but the array has ${a.ndim}`);
  }
  const view = a.slice(...basic);
  const indexed: number[] = [];
  const steps: Steps[] = [];
  let runs = 0;
  for (let i = 0, axis = 0, named = 0; i < parts.length; i++) {
    const part = parts[i];
    const width = part === '...' ? view.ndim - spanned : widthOf(part);
    if (typeof part !== 'string') {
      if (typeof parts[i - 1] !== 'object') runs++;
      steps.push(stepsOf(fn, view, axis, named, part));
      for (let k = 0; k < width; k++) indexed.push(axis + k);
    }
    axis += width;
    if (!isNewAxis(basic[i])) named += width;
  }
  const by = steps.length === 1 ? steps[0] : { indices: sumSteps(fn, steps, a.data.length), step: 1 };
  // As in NumPy, the indices' axes stay in place if the arrays stand together, and otherwise come first.
  return select(fn, view, indexed, runs === 1 ? indexed[0] : 0, by);
}
