// Text that splits like a table, but would lose most of its numbers if it were read as one.
import type { Report } from './report.js';
import type { Sample, SampleRow } from './sample.js';

const PAIR = /^(\d+|qid):[-+.\de]+$/i;
const CLOCK = /^\d+:[0-5]\d(\.\d+)?$/;

/** Whether a vector lost its end to the delimiter. Other brackets also hold text, as in `(12 items)`. */
function cutsVector({ cells }: SampleRow): boolean {
  const has = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(cell));
  return has(/(^|\s)\[ *[-+.\de]*$/i) || (has(/^[({][-+.\de]+$/i) && has(/^[-+.\de]+[)}]$/i));
}

/** A number before a comment or a terminator, as in `3 // a` and `3;`, or a list of fractions in an unknown form. */
const HIDES_NUMBERS =
  /^[-+]?[\d.]+( +(\/\/|[!;]|% +\S)|[;\\]$)|^[[({'"]*(-?\d*\.\d+(e[-+]?\d+)?([\s,;|'"\])}]+|$)){2,}$/i;

/** Whether a column of text has numbers that the caller may be after. */
export function hidesNumbers(words: readonly string[]): boolean {
  return words.length > 0 && words.every((word) => HIDES_NUMBERS.test(word));
}

export function refuseOtherFormats({ rows, body }: Sample, report: Report): void {
  const lines = rows.filter(({ isComment }) => !isComment);
  const wordsOf = (text: string): string[] => text.split('#', 1)[0].trim().split(/\s+/).slice(1);
  const isPairs = lines.every(({ text }) => wordsOf(text).every((word) => PAIR.test(word)));
  const sparse = isPairs && lines.find(({ text }) => wordsOf(text).some((word) => !CLOCK.test(word)));
  const remedy =
    "convert it with scikit-learn's load_svmlight_file and SciPy's save_npz, and use loadSparseNpz";
  if (sparse) throw report.error(sparse.line, `this is the LIBSVM (svmlight) format, not a table; ${remedy}`);
  if (body.length > 0 && body.every(cutsVector))
    throw report.error(body[0].line, 'the delimiter cuts through a vector; put each vector in quotes');
}
