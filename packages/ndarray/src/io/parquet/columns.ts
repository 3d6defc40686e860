// The columns of a Parquet schema, and which of them to read.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { show } from '../../core/checks.js';
import type { TableOptions } from '../table.js';

const MAX_LISTED = 50;
/** pandas stores an index that has no name under this one. */
const PANDAS_INDEX = /^__index_level_\d+__$/;
const TIME_TYPE = /^(DATE|TIME|INT96)/;

/** A leaf of the schema. */
export interface Column {
  /** A field `b` of a struct `a` is 'a.b'. */
  readonly name: string;
  /** The place of its chunks in each row group. */
  readonly leaf: number;
  /** The place in the table of the column that it is, or is a field of. */
  readonly position: number;
  readonly path: readonly string[];
  readonly element: SchemaElement;
  /** What its values are, or why they fit no table. */
  readonly holds: 'numbers' | 'text' | 'dates or times' | 'maps' | 'lists of lists';
  /** The definition level of a value that is not null. */
  readonly valueLevel: number;
  /** In a column of lists, the level of an element. One less is an empty list, and below that a null. Else 0. */
  readonly elementLevel: number;
}

/** The logical type, or what older writers put in its place. */
export function typeName({ logical_type, converted_type, type }: SchemaElement): string {
  return logical_type?.type ?? converted_type ?? type ?? '';
}

function contentOf(elements: readonly SchemaElement[]): Column['holds'] {
  if (elements.some((element) => typeName(element).startsWith('MAP'))) return 'maps';
  if (elements.filter((element) => element.repetition_type === 'REPEATED').length > 1)
    return 'lists of lists';
  const leaf = elements[elements.length - 1];
  const name = typeName(leaf);
  if (TIME_TYPE.test(name)) return 'dates or times';
  return leaf.type?.endsWith('BYTE_ARRAY') && name !== 'DECIMAL' && name !== 'FLOAT16' ? 'text' : 'numbers';
}

/** The names from the top down, without those that only spell out how a list or a map is stored. */
function nameOf(trail: readonly SchemaTree[]): string {
  const names: string[] = [];
  for (let i = 0; i < trail.length; i++) {
    const { element, children } = trail[i];
    names.push(element.name);
    if (typeName(element).startsWith('MAP')) break;
    if (typeName(element) === 'LIST') i += children[0]?.children.length === 1 ? 2 : 1;
  }
  return names.join('.');
}

export function columnsOf(schema: SchemaTree): Column[] {
  const columns: Column[] = [];
  const visit = (trail: readonly SchemaTree[], position: number): void => {
    const { element, children, path } = trail[trail.length - 1];
    for (const child of children) visit([...trail, child], position);
    if (children.length > 0 || !element.type) return;
    const elements = trail.map((node) => node.element);
    const levels = elements.filter(({ repetition_type }) => repetition_type !== 'REQUIRED');
    columns.push({
      name: nameOf(trail),
      leaf: columns.length,
      position,
      path,
      element,
      holds: contentOf(elements),
      valueLevel: levels.length,
      elementLevel: levels.findIndex(({ repetition_type }) => repetition_type === 'REPEATED') + 1,
    });
  };
  for (const [position, field] of schema.children.entries()) visit([field], position);
  return columns;
}

function listOf(columns: readonly Column[]): string {
  const names = [...new Set(columns.map(({ name }) => show(name)))];
  const more = names.length > MAX_LISTED ? `, and ${names.length - MAX_LISTED} more` : '';
  return names.slice(0, MAX_LISTED).join(', ') + more || 'no columns';
}

/** The columns that a list of names and positions stands for. A struct stands for all its fields. */
function find(where: string, all: readonly Column[], keys: readonly (string | number)[]): Column[] {
  const known = new Map<string | number, Column[]>();
  for (const column of all) {
    for (const key of new Set([column.position, column.name, column.path[0]])) {
      if (!known.get(key)?.push(column)) known.set(key, [column]);
    }
  }
  return keys.flatMap((key) => {
    const inAnyCase = (): Column[] =>
      all.filter(({ name }) => typeof key === 'string' && name.toLowerCase() === key.toLowerCase());
    const found = known.get(key) ?? inAnyCase();
    if (found.length === 0)
      throw new RangeError(`${where}: there is no column ${show(key)}; the file has ${listOf(all)}`);
    if (found.every(({ position }) => position === found[0].position)) return found;
    throw new RangeError(`${where}: several columns are called ${show(key)}; give a position`);
  });
}

function describe({ holds, elementLevel }: Column): string {
  return elementLevel > 0 && holds !== 'maps' && holds !== 'lists of lists' ? `lists of ${holds}` : holds;
}

export interface Choice {
  readonly numeric: readonly Column[];
  readonly text: readonly Column[];
  /** The name of each column that is left out unasked, and why. */
  readonly skipped: ReadonlyMap<string, string>;
}

export function chooseColumns(where: string, all: readonly Column[], options: TableOptions): Choice {
  const text = [...new Set(find(where, all, options.textColumns ?? []))];
  const unasked = options.columns ? [] : all.filter((column) => !text.includes(column));
  const isData = ({ holds, name }: Column): boolean => holds === 'numbers' && !PANDAS_INDEX.test(name);
  const numeric = options.columns ? find(where, all, options.columns) : unasked.filter(isData);
  const refuse = (column: Column, remedy: string): never => {
    throw new TypeError(`${where}: column ${show(column.name)} holds ${describe(column)}; ${remedy}`);
  };
  for (const column of text) {
    if (column.elementLevel > 0) refuse(column, 'textColumns takes only columns of single values');
    if (text.some((other) => other !== column && other.name === column.name)) {
      throw new RangeError(`${where}: textColumns has two columns called ${show(column.name)}; keep one`);
    }
  }
  for (const column of numeric.filter(({ holds }) => holds !== 'numbers')) {
    refuse(
      column,
      column.elementLevel > 0 ? 'leave it out of columns' : 'put it in textColumns, not in columns',
    );
  }
  if (numeric.length + text.length === 0) {
    throw new TypeError(
      `${where}: no column holds numbers; the file has ${listOf(all)}, which textColumns may read`,
    );
  }
  const why = (column: Column): string =>
    PANDAS_INDEX.test(column.name) ? "pandas' index" : describe(column);
  const skipped = new Map(
    unasked.filter((column) => !isData(column)).map((column) => [column.name, why(column)]),
  );
  return { numeric, text, skipped };
}
