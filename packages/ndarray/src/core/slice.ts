import { show } from './checks.js';
import type { Layout } from './layout.js';
import { checkIndex, MAX_RANK } from './shape.js';

/** One argument of `slice`: an index, `null` for a new axis, or NumPy's notation such as `'1:, ::-1'`. */
export type SliceSpec = number | string | null;

interface Range {
  readonly start: number | undefined;
  readonly stop: number | undefined;
  readonly step: number;
}

const ELLIPSIS = Symbol('...');
type Selector = number | Range | null | typeof ELLIPSIS;

const INTEGER = /^[+-]?\d+$/;
const CACHE_SIZE = 512;
const parsed = new Map<string, Selector[]>();

function parseSelector(part: string, text: string): Selector {
  if (part === '...') return ELLIPSIS;
  if (part === 'None' || part === 'newaxis') return null;
  if (INTEGER.test(part)) return Number(part) + 0;
  const fields = part.split(':').map((field) => (field.trim() === 'None' ? '' : field.trim()));
  if (fields.length < 2 || fields.length > 3 || fields.some((field) => field && !INTEGER.test(field))) {
    throw new SyntaxError(
      `slice: cannot read ${show(part)} in ${show(text)}; use whole numbers, start:stop:step, ... or None`,
    );
  }
  const [start, stop, step = 1] = fields.map((field) => (field ? Number(field) : undefined));
  if (step === 0) throw new RangeError(`slice: the step in ${show(text)} is 0; use any other whole number`);
  return { start, stop, step };
}

function parse(text: string): Selector[] {
  let selectors = parsed.get(text);
  if (!selectors) {
    const parts = text.split(',').map((part) => part.trim());
    if (parts.at(-1) === '') parts.pop();
    selectors = parts.map((part) => parseSelector(part, text));
    if (parsed.size >= CACHE_SIZE) parsed.clear();
    parsed.set(text, selectors);
  }
  return selectors;
}

function selectorsOf(specs: readonly SliceSpec[]): Selector[] {
  if (specs.length === 1 && typeof specs[0] === 'string') return parse(specs[0]);
  const selectors: Selector[] = [];
  for (const spec of specs) {
    if (typeof spec === 'string') selectors.push(...parse(spec));
    else if (typeof spec === 'number' || spec === null) selectors.push(spec);
    else
      throw new TypeError(
        `slice: got ${show(spec)}; use an index or a string such as '1:3', or at() for a list or a mask`,
      );
  }
  return selectors;
}

function clampBound(bound: number, length: number, low: number): number {
  return Math.min(Math.max(bound < 0 ? bound + length : bound, low), length + low);
}

/** The layout that NumPy's basic indexing selects. */
export function sliceLayout(from: Layout, specs: readonly SliceSpec[]): Layout {
  const selectors = selectorsOf(specs);
  const ndim = from.shape.length;
  let named = 0;
  let ellipses = 0;
  for (const selector of selectors) {
    if (selector === ELLIPSIS) ellipses++;
    else if (selector !== null) named++;
  }
  if (named > ndim)
    throw new RangeError(
      `slice: ${show(specs)} indexes ${named} axes but the array has ${ndim}; a range is a string such as '1:3'`,
    );
  if (ellipses > 1) throw new SyntaxError(`slice: ${show(specs)} has '...' more than once; keep one`);

  const shape: number[] = [];
  const strides: number[] = [];
  let offset = from.offset;
  let axis = 0;
  for (let i = 0; i < selectors.length + 1 - ellipses; i++) {
    const selector = i < selectors.length ? selectors[i] : ELLIPSIS;
    if (selector === ELLIPSIS) {
      for (const end = axis + ndim - named; axis < end; axis++) {
        shape.push(from.shape[axis]);
        strides.push(from.strides[axis]);
      }
    } else if (selector === null) {
      shape.push(1);
      strides.push(0);
    } else if (typeof selector === 'number') {
      offset += checkIndex('slice', selector, from.shape[axis], axis) * from.strides[axis++];
    } else {
      const { start, stop, step } = selector;
      const length = from.shape[axis];
      const low = step < 0 ? -1 : 0;
      const first = clampBound(start ?? (step < 0 ? length : 0), length, low);
      const last = clampBound(stop ?? (step < 0 ? -length - 1 : length), length, low);
      const count = Math.max(0, Math.ceil((last - first) / step));
      if (count > 0) offset += first * from.strides[axis];
      shape.push(count);
      strides.push(from.strides[axis++] * (count > 1 ? step : Math.sign(step)) || 0);
    }
  }
  if (shape.length > MAX_RANK)
    throw new RangeError(`slice: the result has ${shape.length} axes; use at most ${MAX_RANK}`);
  return { shape, strides, offset };
}
