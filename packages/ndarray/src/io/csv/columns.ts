// Which columns of a file go into the array.
import { checkInteger } from '../../core/checks.js';
import { foldName, type Heading } from './header.js';
import { isComment } from './records.js';
import { type Report, showText } from './report.js';

/** In place of a position in the array: a column that is not read, and one that should stay empty. */
export const SKIPPED = -1;
export const EMPTY = -2;

const LISTED_NAMES = 30;

/** A column with this many different words, in this share of its cells, holds labels such as 'A17' and '231'. */
const LABEL_WORDS = 3;
const LABEL_SHARE = 0.1;

/** What an earlier pass found beyond the sample. */
export interface ColumnFindings {
  /** Columns that were empty in the sample and hold text later. */
  readonly text: Set<number>;
  /** Whether a column with no name, and empty in the sample, holds something later. */
  hasLateValues: boolean;
}

export interface Columns {
  /** For each column of the file. */
  readonly names: readonly string[];
  /** For each column of the file, its position in the array, or SKIPPED or EMPTY. */
  readonly targets: Int32Array;
  /** For each column of the array, its position in the file. */
  readonly sources: readonly number[];
  /** For each column of the file, whether a number has been seen in it. */
  readonly hasNumbers: Uint8Array;
  readonly skipped: readonly string[];
}

function locate(where: string, wanted: string | number, names: readonly string[]): number {
  if (typeof wanted !== 'string')
    return checkInteger(where, 'a position in columns', wanted, 0, names.length - 1);
  const matching = (same: (name: string) => boolean): number[] =>
    names.flatMap((name, i) => (same(name) ? [i] : []));
  const exact = matching((name) => name === wanted);
  const found = exact.length > 0 ? exact : matching((name) => foldName(name) === foldName(wanted));
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new RangeError(
      `${where}: ${found.length} columns are named ${showText(wanted)}; give a position in the columns option`,
    );
  }
  const list =
    names.slice(0, LISTED_NAMES).map(showText).join(', ') + (names.length > LISTED_NAMES ? ', …' : '');
  const garbled = /\P{ASCII}/u.test(list + wanted) ? '; if these look garbled, set the encoding option' : '';
  throw new RangeError(`${where}: there is no column ${showText(wanted)}; the columns are ${list}${garbled}`);
}

function survey(
  { data, names, header }: Heading,
  column: number,
): { numbers: number; isText: boolean; isEmpty: boolean } {
  const words = new Set<string>();
  let [numbers, texts, isEmpty] = [0, 0, true];
  for (const row of data) {
    const isAside = isComment(row) && (row.cells.length !== names.length || row.text.startsWith('# '));
    if (isAside || row.cells.length <= column || row.text === header?.text) continue;
    if (row.cells[column]) isEmpty = false;
    if (row.kinds[column] === 'number') numbers++;
    if (row.kinds[column] !== 'text' || (row.cells.length === 1 && names.length > 1)) continue;
    texts++;
    words.add(row.cells[column]);
  }
  const isLabels = words.size >= LABEL_WORDS && texts >= LABEL_SHARE * (texts + numbers);
  return { numbers, isText: texts > numbers || isLabels, isEmpty };
}

export function chooseColumns(
  heading: Heading,
  wanted: readonly (string | number)[] | undefined,
  findings: ColumnFindings,
  report: Report,
): Columns {
  const names = heading.names.map((name, column) => name || `column${column + 1}`);
  const surveys = names.map((_, column) => survey(heading, column));
  const targets = new Int32Array(names.length).fill(SKIPPED);
  const sources = wanted?.map((column) => locate(report.where, column, names)) ?? [];
  const skipped: string[] = [];
  const firstUsed = surveys.findIndex(({ isEmpty }) => !isEmpty);
  const lastUsed = surveys.findLastIndex(({ isEmpty }) => !isEmpty);
  for (const [column, { isText, isEmpty }] of wanted ? [] : surveys.entries()) {
    // Between other columns of a file without names, an empty one is more likely missing values than a margin.
    const isMargin =
      isEmpty && !heading.names[column] && (heading.header || column < firstUsed || column > lastUsed);
    if (isText || findings.text.has(column)) skipped.push(names[column]);
    else if (isMargin && !findings.hasLateValues) targets[column] = EMPTY;
    else sources.push(column);
  }
  for (const [target, column] of sources.entries()) {
    if (targets[column] >= 0) {
      throw new RangeError(
        `${report.where}: the columns option lists ${showText(names[column])} twice; list it once`,
      );
    }
    targets[column] = target;
  }
  if (sources.length === 0) {
    const row = heading.data[0] ?? heading.header;
    throw report.error(
      row.line,
      undefined,
      `no column holds numbers in ${showText(row.text)}; if the table starts later or is split wrongly, ` +
        'set the skipLines option, the delimiter option or the missing option',
    );
  }
  const hasNumbers = Uint8Array.from(surveys, ({ numbers }) => Number(numbers > 0));
  return { names, targets, sources, hasNumbers, skipped };
}
