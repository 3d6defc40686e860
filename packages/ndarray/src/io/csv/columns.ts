// Which columns of a file go into the array.
import type { CellKind } from './cell.js';
import { hidesNumbers } from './formats.js';
import type { Heading } from './header.js';
import { locate } from './names.js';
import type { Cell, Reading } from './reading.js';
import { type Report, showList, showText } from './report.js';
import type { Sample, SampleRow } from './sample.js';
import { vectorLength } from './vectors.js';

/** In place of a position in the array: a column that is not read, and one that should stay empty. */
export const SKIPPED = -1;
export const EMPTY = -2;

/** Whole numbers with this many different words, in this share of the cells, are labels such as 'A17' and '231'. */
const LABEL_WORDS = 3;
const LABEL_SHARE = 0.1;

export interface Columns {
  /** For each column of the file: its name; its place in the array, or SKIPPED or EMPTY; its vectors' length, or 0. */
  readonly names: readonly string[];
  readonly targets: Int32Array;
  readonly lengths: Int32Array;
  /** For each column of the file, whether a number has been seen in it. */
  readonly hasNumbers: Uint8Array;
  /** The name of each column of the array. */
  readonly labels: readonly string[];
  /** The positions of the caller's `textColumns`. */
  readonly texts: readonly number[];
  /** The columns left out as text, each with a cell to ask about if it turns out to hold numbers. */
  readonly skipped: ReadonlyMap<number, Cell | undefined>;
  readonly startsWithText: boolean;
}

interface Survey {
  readonly holds: 'nothing' | 'numbers' | 'text';
  readonly hasNumbers: boolean;
  readonly length: number;
  readonly suspect: Cell | undefined;
}

/** What a column holds in the sample, or else in its first cell beyond it. */
function survey(data: readonly SampleRow[], column: number, { findings, vocabulary }: Reading): Survey {
  const late = findings.late.get(column);
  const numbers: string[] = [];
  const words: string[] = [];
  let odd: Cell | undefined;
  const add = (cell: string, kind: CellKind | undefined, line: number): void => {
    if (kind === 'number') numbers.push(cell);
    if (kind === 'text') words.push(cell);
    if (kind === 'text' || kind === 'placeholder') odd ??= { cell, line };
  };
  for (const { cells, kinds, line } of data) add(cells[column], kinds[column], line);
  if (late) add(late.cell, vocabulary.kindOf(late.cell), late.line);
  const length = vectorLength(numbers);
  const isLabels = (): boolean =>
    new Set(words).size >= LABEL_WORDS &&
    words.length >= LABEL_SHARE * (words.length + numbers.length) &&
    !/[.,]/.test(numbers.join(''));
  const isText =
    length === undefined || (odd && (numbers.length === 0 || words.length > numbers.length || isLabels()));
  const holds = isText ? 'text' : late || data.some(({ cells }) => cells[column]) ? 'numbers' : 'nothing';
  return {
    holds,
    hasNumbers: numbers.length > 0 || hidesNumbers(words),
    length: length ?? 0,
    suspect: late || words.length === 0 ? odd : undefined,
  };
}

export function chooseColumns({ rows }: Sample, heading: Heading, reading: Reading): Columns {
  const { options, findings, report } = reading;
  const { header, start } = heading;
  const names = heading.names.map((name, column) => name || `column${column + 1}`);
  const isAside = ({ isComment, cells, text }: SampleRow): boolean =>
    cells.length === names.length
      ? text === header?.text || (isComment && text.startsWith('# '))
      : isComment || cells.length === 1;
  const data = rows.filter((row) => row.line >= start && !isAside(row));
  const surveys = names.map((_, column) => survey(data, column, reading));
  const [texts, sources] = [locate('textColumns', names, reading), locate('columns', names, reading)];
  const [targets, lengths] = [new Int32Array(names.length).fill(SKIPPED), new Int32Array(names.length)];
  const skipped = new Map<number, Cell | undefined>();
  const firstUsed = surveys.findIndex(({ holds }) => holds !== 'nothing');
  const lastUsed = surveys.findLastIndex(({ holds }) => holds !== 'nothing');
  const hasLateValues = [...findings.late.keys()].some((column) => !heading.names[column]);
  for (const [column, { holds, suspect }] of options.columns ? [] : surveys.entries()) {
    // Between other columns of a file without names, an empty one is more likely missing values than a margin.
    const isMargin = !heading.names[column] && (header || column < firstUsed || column > lastUsed);
    if (texts.includes(column)) continue;
    if (holds === 'text') skipped.set(column, suspect);
    else if (holds === 'nothing' && isMargin && !hasLateValues) targets[column] = EMPTY;
    else sources.push(column);
  }
  const labels: string[] = [];
  for (const column of sources) {
    targets[column] = labels.length;
    lengths[column] = surveys[column].length;
    if (lengths[column] === 0) labels.push(names[column]);
    for (let i = 0; i < lengths[column]; i++) labels.push(`${names[column]}[${i}]`);
  }
  if (labels.length === 0) {
    const { line, text } = data[0] ?? rows[0];
    const remedy =
      'if the table starts later or is split wrongly, set the skipLines option, the delimiter option or the missing option';
    throw report.error(line, `no column holds numbers in ${showText(text)}; ${remedy}`);
  }
  const hasNumbers = Uint8Array.from(surveys, ({ hasNumbers }) => Number(hasNumbers));
  const startsWithText = surveys[0].holds === 'text' || texts.includes(0);
  return { names, targets, lengths, hasNumbers, labels, texts, skipped, startsWithText };
}

export function notANumber(cell: string): string {
  const remedy = 'list the line in the skipLines option, or choose others with the columns option';
  return `${showText(cell)} is not a number; correct it, list it in the missing option, ${remedy}`;
}

/**
 * Once every row is read: asks about, or notes, each column that was left out and might have been data.
 * Returns the names of those that hold text.
 */
export function accountForColumns(columns: Columns, { header }: Heading, report: Report): string[] {
  const { names, targets, hasNumbers, skipped } = columns;
  for (const [column, suspect] of skipped) {
    if (suspect && hasNumbers[column])
      throw report.error(suspect.line, notANumber(suspect.cell), names[column]);
  }
  const mixed = names.filter((_, column) => skipped.has(column) && hasNumbers[column]);
  const remedy = 'the columns option or the textColumns option settles it';
  if (mixed.length > 0) report.remark('mixed', `Left out ${showList(mixed)}: numbers among text; ${remedy}.`);
  // A delimiter at the end of every line, that of the names included, makes no column.
  const empty = names.slice(0, header ? -1 : undefined).filter((_, column) => targets[column] === EMPTY);
  if (empty.length > 0) report.remark('empty', `Left out ${showList(empty)}: no name and no values.`);
  return names.filter((_, column) => skipped.has(column));
}
