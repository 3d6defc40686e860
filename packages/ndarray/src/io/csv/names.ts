// Columns by the names or positions that the caller gives.
import { checkInteger } from '../../core/checks.js';
import type { Reading } from './reading.js';
import { showList, showText } from './report.js';

/** Names that differ only in case or in how accents are stored are the same to a person. */
const fold = (name: string): string => name.trim().normalize('NFC').toLowerCase();

export function positionsOf(wanted: string, names: readonly string[]): number[] {
  const exact = names.flatMap((name, i) => (name === wanted ? [i] : []));
  return exact.length > 0 ? exact : names.flatMap((name, i) => (fold(name) === fold(wanted) ? [i] : []));
}

export function locate(
  option: 'columns' | 'textColumns',
  names: readonly string[],
  reading: Reading,
): number[] {
  const { where } = reading.report;
  const refuse = (message: string): Error => new RangeError(`${where}: ${message}`);
  const positions = (reading.options[option] ?? []).map((wanted) => {
    if (typeof wanted !== 'string')
      return checkInteger(where, `a position in ${option}`, wanted, 0, names.length - 1);
    const found = positionsOf(wanted, names);
    if (found.length === 1) return found[0];
    const [name, list] = [showText(wanted), showList(names)];
    const garbled = /\P{ASCII}/u.test(list + name) ? '; if these look garbled, set the encoding option' : '';
    if (found.length === 0) throw refuse(`there is no column ${name}; the columns are ${list}${garbled}`);
    throw refuse(`${found.length} columns are named ${name}; give a position in the ${option} option`);
  });
  // Two text columns of one name would share a key in the result.
  const seen = new Set<number | string>();
  const twice = positions.find((i) => seen.size === seen.add(option === 'columns' ? i : names[i]).size);
  if (twice === undefined) return positions;
  throw refuse(`the ${option} option lists ${showText(names[twice])} twice; list it once`);
}
