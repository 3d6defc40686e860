// Word vectors, as GloVe, word2vec and fastText write them: between blanks, with any token as a word, `"` included.
import type { Sample } from './sample.js';

/** Whether the first line gives the number of words and the length of their vectors. */
export function startsWithCounts({ rows, width }: Sample, firstNumeric: number): boolean {
  return (width > 2 || firstNumeric === 1) && new RegExp(`^\\d+ ${width - 1}$`).test(rows[0].text);
}

/** Whether quoting would merge rows, or take the quotes off one word among words that have none. */
export function isLiteral(literal: Sample, { body }: Sample): boolean {
  const hasQuotedWord =
    body.some(({ text, kinds }) => kinds[0] === 'text' && /^"[^"\s]+" /.test(text)) &&
    body.some(({ text }) => !text.includes('"'));
  return (literal.body.length > body.length || hasQuotedWord) && literal.fitting >= literal.rows.length - 1;
}
