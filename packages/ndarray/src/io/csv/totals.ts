import type { NDArray } from '../../core/ndarray.js';

const LABEL =
  /(^|[\s,;|"])(totals?|totaal|totale|sum|summe|suma|somme|gesamt|итого|合計|合计|总计|average|mean)(?!\p{L})/iu;

/** Spreadsheets sum the unrounded values, so a total only nearly matches the cells. */
const TOLERANCE = 0.005;

export function hasTotalsLabel(text: string): boolean {
  return LABEL.test(text);
}

/**
 * Whether the last row, whose line is `text`, is a row of totals or means. Its label must say so, and so
 * must at least half of its numbers: a firm called Total is data.
 */
export function endsWithTotals(array: NDArray, text: string): boolean {
  const [rows, width] = array.shape;
  if (rows < 3 || !hasTotalsLabel(text)) return false;
  const { data } = array;
  let votes = 0;
  let matches = 0;
  for (let column = 0; column < width; column++) {
    const last = Number(data[(rows - 1) * width + column]);
    let [sum, count] = [0, 0];
    for (let row = 0; row < rows - 1; row++) {
      const value = Number(data[row * width + column]);
      if (Number.isNaN(value)) continue;
      sum += value;
      count++;
    }
    if (Number.isNaN(last) || last === 0) continue;
    const expected = /average|mean/i.test(text) ? sum / count : sum;
    votes++;
    if (Math.abs(last - expected) <= TOLERANCE * Math.abs(expected)) matches++;
  }
  return matches > 0 && 2 * matches >= votes;
}
