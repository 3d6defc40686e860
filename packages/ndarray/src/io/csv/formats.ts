// Text that splits like a table, but would lose most of its numbers if it were read as one.
import type { Report } from './report.js';
import type { Sample } from './sample.js';

const PAIR = /^(\d+|qid):[-+.\de]+$/i;
const CLOCK = /^\d+:[0-5]\d(\.\d+)?$/;

export function refuseOtherFormats({ rows, body }: Sample, report: Report): void {
  const lines = rows.filter(({ isComment }) => !isComment);
  const wordsOf = (text: string): string[] => text.split('#', 1)[0].trim().split(/\s+/).slice(1);
  if (lines.every(({ text }) => wordsOf(text).every((word) => PAIR.test(word)))) {
    const sparse = lines.find(({ text }) => wordsOf(text).some((word) => !CLOCK.test(word)));
    const remedy =
      "convert it with scikit-learn's load_svmlight_file and SciPy's save_npz, and use loadSparseNpz";
    if (sparse)
      throw report.error(
        sparse.line,
        undefined,
        `this is the LIBSVM (svmlight) format, not a table; ${remedy}`,
      );
  }
  if (
    body.length > 0 &&
    body.every(({ cells }) => cells.some((cell) => /(^|\s)\[ *[-+.\de]*$/i.test(cell)))
  ) {
    throw report.error(
      body[0].line,
      undefined,
      'the delimiter cuts through a vector; put each vector in quotes',
    );
  }
}
