// Numbers, lists and tables as text for a person.
import type * as nd from 'ndshare';

const LISTED_ITEMS = 12;
const TABLE_COLUMNS = 6;
const TABLE_ROWS = 40;

/** A file's text must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function count(n: number, noun: string): string {
  return `${n.toLocaleString('en-US')} ${noun}${n === 1 ? '' : 's'}`;
}

export function listOf(items: readonly string[]): string {
  const more = items.length > LISTED_ITEMS ? ` and ${items.length - LISTED_ITEMS} more` : '';
  return items.slice(0, LISTED_ITEMS).join(', ') + more;
}

export function shorten(text: string, length: number): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.slice(0, length).join('') + (characters.length > length ? '…' : '');
}

/** Six significant digits, or all those before the point. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(5);
  return size >= 1e5 ? value.toFixed(0) : value.toPrecision(6);
}

export function clusterSizes(labels: nd.NDArray<'int32'>, k: number): number[] {
  const sizes = new Array<number>(k).fill(0);
  for (let i = 0; i < labels.size; i++) sizes[labels.get(i)]++;
  return sizes;
}

export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, j) => rows.reduce((most, row) => Math.max(most, row[j].length), 0));
  return rows.map((row) => row.map((cell, j) => cell.padStart(widths[j])).join('  '));
}

export function clusterTable(
  columns: readonly string[],
  centres: nd.NDArray<'float64'>,
  sizes: readonly number[],
): string[] {
  const shown = columns.slice(0, TABLE_COLUMNS).map((name) => shorten(name, 20));
  const rows = [
    ['cluster', 'size', ...shown],
    ...sizes
      .slice(0, TABLE_ROWS)
      .map((size, i) => [
        `${i}`,
        size.toLocaleString('en-US'),
        ...shown.map((_, j) => formatNumber(centres.get(i, j))),
      ]),
  ];
  const lines = alignColumns(rows);
  const isCut = columns.length > TABLE_COLUMNS || sizes.length > TABLE_ROWS;
  return isCut ? [...lines, 'The file of centres has the rest.'] : lines;
}
