// Vectors in one cell, as Python, NumPy, PyTorch, R, JSON and PostgreSQL print them.
import { Byte, type NumberRules, readNumber } from './digits.js';

const BRACKETS = /^(?:\[(.*)\]|\{(.*)\}|c?\((.*)\))$/s;
const CALL = /^(?:array|tensor)\((\[[^\]]*\])[^\]]*\)$/;
const SCALAR = /np\.\w+\(([^()]*)\)/g;
/** (3), (1,5) and (1,234.5) are negative amounts. */
const AMOUNT = /^\(([^\s,]*|\d*([.,]\d{3})*[.,]\d+)\)$/;
const ELEMENT = /^([+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|[+-]?(inf|infinity|nan)|na|null|none|\.\.\.)$/i;

/** Lists of whole numbers with this many lengths in the sample are tags or tokens, not vectors. */
const LIST_LENGTHS = 3;

/** The elements, if the cell is a vector. */
export function elementsOf(cell: string): string[] | undefined {
  if (!')]}'.includes(cell[cell.length - 1])) return undefined;
  const inside = BRACKETS.exec(CALL.exec(cell)?.[1] ?? cell)
    ?.slice(1)
    .join('');
  const elements = inside
    ?.replace(SCALAR, '$1')
    .trim()
    .split(/\s+,?\s*|,\s*/);
  if (!elements || AMOUNT.test(cell)) return undefined;
  return elements.every((element) => ELEMENT.test(element)) ? elements : undefined;
}

/** The length of the vectors among a column's cells: 0 if it has none, and undefined if they are lists. */
export function vectorLength(cells: readonly string[]): number | undefined {
  const vectors = cells.map(elementsOf).filter((elements) => elements !== undefined);
  if (2 * vectors.length < cells.length) return 0;
  const isList =
    new Set(vectors.map(({ length }) => length)).size >= LIST_LENGTHS && !cells.join().includes('.');
  return isList ? undefined : (vectors[0]?.length ?? 0);
}

/** What keeps a cell from being a vector of `length` elements, if anything does. */
export function vectorFault(elements: readonly string[] | undefined, length: number): string | undefined {
  if (elements?.includes('...'))
    return "was shortened with '...' when it was written; write it again as a list";
  if (elements?.length === length) return undefined;
  const found = elements
    ? `has ${elements.length} element${elements.length > 1 ? 's' : ''}`
    : 'is not a vector of numbers';
  return `${found}, but the column's first vector has ${length}; correct it, list the line in the skipLines option, or list the column in the textColumns option`;
}

/** The fast path: reads a vector such as `[1, 2]` or `[1 2]` into `values` from `at`, and returns where it ends, or -1. */
export function readVector(
  bytes: Uint8Array,
  start: number,
  rules: NumberRules,
  values: Float64Array,
  at: number,
  length: number,
): number {
  let p = start;
  if (bytes[p++] !== Byte.Open) return -1;
  for (let i = 0; i < length; i++) {
    if (i > 0 && bytes[p] !== Byte.Comma && bytes[p] !== Byte.Space) return -1;
    if (i > 0) p++;
    while (bytes[p] === Byte.Space) p++;
    p = readNumber(bytes, p, rules, values, at + i);
    if (p < 0) return -1;
  }
  return bytes[p] === Byte.Close ? p + 1 : -1;
}
