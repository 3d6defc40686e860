// Arrays as text, in NumPy's layout.
import { load } from '../generated/access.js';
import type { Scalar } from './dtype.js';
import { formatElements, type NumberStyle } from './format-number.js';
import type { Elements } from './nested.js';
import { showShape, sizeOf } from './shape.js';

export interface Style extends NumberStyle {
  readonly threshold: number;
  readonly edgeitems: number;
  readonly maxLineWidth: number;
  readonly separator: string;
}

/** NumPy's defaults. */
export const DEFAULT_STYLE: Style = {
  precision: 8,
  suppressSmall: false,
  threshold: 1000,
  edgeitems: 3,
  maxLineWidth: 75,
  separator: ' ',
};

/** Shortening leaves every short axis whole, so an array of many axes can still be too long to print. */
const MAX_SHOWN = 100_000;
const GAP = -1;

/** The indices to print along an axis, with GAP for those left out. */
function shownIndices(length: number, edge: number): number[] {
  if (length <= 2 * edge) return Array.from({ length }, (_, i) => i);
  return Array.from({ length: 2 * edge + 1 }, (_, i) =>
    i < edge ? i : i === edge ? GAP : length - 1 - 2 * edge + i,
  );
}

/** Joins one row's words, starting a new line wherever the next would pass `width`. */
function wrapRow(words: string[], separator: string, indent: string, width: number): string {
  const lines = [indent];
  words.forEach((word, i) => {
    const line = lines[lines.length - 1];
    if (line.length + word.length > width && line.length > indent.length) {
      lines.splice(-1, 1, line.trimEnd(), indent);
    }
    lines[lines.length - 1] += i + 1 < words.length ? word + separator : word;
  });
  return lines.join('\n').slice(indent.length);
}

/** `margin` is the width of what will be printed before the first bracket. */
export function formatArray(array: Elements, style: Style = DEFAULT_STYLE, margin = 0): string {
  const { dtype, data, shape, strides } = array;
  if (shape.includes(0)) return '[]';
  const edge = sizeOf(shape) > style.threshold ? style.edgeitems : Number.POSITIVE_INFINITY;
  if (sizeOf(shape.map((length) => Math.min(length, 2 * edge))) > Math.max(MAX_SHOWN, style.threshold)) {
    return '[...]';
  }
  const indices = shape.map((length) => shownIndices(length, edge));
  const values: Scalar[] = [];
  const collect = (axis: number, at: number): void => {
    if (axis === shape.length) values.push(load(dtype, data, at));
    else for (const i of indices[axis]) if (i !== GAP) collect(axis + 1, at + i * strides[axis]);
  };
  collect(0, array.offset);

  const texts = formatElements(values, dtype, style);
  let next = 0;
  const render = (axis: number): string => {
    if (axis === shape.length) return texts[next++];
    const parts = indices[axis].map((i) => (i === GAP ? '...' : render(axis + 1)));
    const indent = ' '.repeat(margin + axis + 1);
    const inner = shape.length - 1 - axis;
    if (inner > 0) return `[${parts.join(style.separator.trimEnd() + '\n'.repeat(inner) + indent)}]`;
    const closing = axis + Math.max(1, style.separator.trimEnd().length);
    return `[${wrapRow(parts, style.separator, indent, style.maxLineWidth - closing)}]`;
  };
  return render(0);
}

/** The method that `console.log` calls in Node. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** What `console.log` shows: NumPy's `repr`, with the shape and dtype wherever the elements hide them. */
export function inspectArray(array: Elements): string {
  const { dtype, shape } = array;
  const { maxLineWidth, threshold } = DEFAULT_STYLE;
  const prefix = 'array(';
  const style = { ...DEFAULT_STYLE, separator: ', ', maxLineWidth: maxLineWidth - 1 };
  const body = prefix + formatArray(array, style, prefix.length);
  const size = sizeOf(shape);
  const extras: string[] = [];
  if (size > threshold || (size === 0 && shape.length > 1)) extras.push(`shape=${showShape(shape)}`);
  if (size === 0 || (dtype !== 'float64' && dtype !== 'bool')) extras.push(`dtype=${dtype}`);
  if (extras.length === 0) return `${body})`;
  const tail = `${extras.join(', ')})`;
  const fits = body.length - body.lastIndexOf('\n') + 1 + tail.length <= maxLineWidth;
  return `${body},${fits ? ' ' : `\n${' '.repeat(prefix.length)}`}${tail}`;
}
