// One pass over a file: the sample, the heading, then every row. If the rows show that the
// sample misled, what they showed is kept and the file is read again.
import type { Input } from '../files.js';
import { BodyReader, strayQuote } from './body.js';
import { Vocabulary } from './cell.js';
import { type ColumnFindings, chooseColumns } from './columns.js';
import { findHeading } from './header.js';
import { Marks, type ProvenMark } from './marks.js';
import type { CsvTable, LoadCsvOptions } from './options.js';
import { type Cursor, readRecords } from './records.js';
import { Report } from './report.js';
import { measureSample, takeSample } from './sample.js';
import { type Chunk, SkippedLines, textChunks } from './text.js';

/** The most that a quoted cell may run on for, and that is searched for the start of the table. */
const MAX_CARRIED_BYTES = 4 * 2 ** 20;

interface Findings extends ColumnFindings {
  mark?: ProvenMark;
}

/** The first chunks, joined, until they hold a sample. */
async function readHead(chunks: AsyncIterator<Chunk>): Promise<Chunk> {
  let head: Chunk = { bytes: Buffer.alloc(0), guessed: false, progress: 1 };
  for (
    let rounds = 0;
    !measureSample(head.bytes).isEnough && (rounds < 2 || head.bytes.length < MAX_CARRIED_BYTES);
    rounds++
  ) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = {
      ...value,
      bytes: Buffer.concat([head.bytes, value.bytes]),
      guessed: head.guessed || value.guessed,
    };
  }
  return head;
}

async function readOnce(
  input: Input,
  options: LoadCsvOptions,
  findings: Findings,
): Promise<CsvTable | undefined> {
  const { dtype = 'float64', quotes = true } = options;
  const report = new Report(input.where);
  const vocabulary = new Vocabulary(options.missing, dtype === 'bool');
  const skippedLines = new SkippedLines(options.skipLines);
  const chunks = skippedLines.blankOut(textChunks(input, options.encoding));
  const head = await readHead(chunks);
  const sample = takeSample(head.bytes, options.delimiter, quotes, vocabulary);
  const { dialect } = sample;
  if (sample.rows.length === 0) {
    if (quotes && head.bytes.includes('"')) throw strayQuote(report, 1);
    throw new Error(
      `${input.where}: the file is empty, or all its lines are blank or skipped; export it again`,
    );
  }
  const heading = findHeading(sample, options, report);
  const columns = chooseColumns(heading, options.columns, findings, report);
  if (head.guessed && /\P{ASCII}/u.test(columns.names.join())) {
    report.remark(
      'encoding',
      () =>
        'The file is not UTF-8, so its names were read as Windows-1252; if they look garbled, set the encoding option.',
    );
  }
  const marks = new Marks(report, dialect.delimiter, options.decimal, findings.mark);
  const isChosen = options.columns !== undefined;
  const { header, data } = heading;
  const body = new BodyReader({
    dtype,
    dialect,
    header,
    columns,
    isChosen,
    findings,
    marks,
    vocabulary,
    skippedLines,
    report,
  });

  const { position, line } = data[0] ?? sample.rows[sample.rows.length - 1];
  const cursor: Cursor = { position, line };
  if (data.length === 0) readRecords(head.bytes, cursor, dialect, 1);
  /** Reads a chunk, and returns a copy of what an open quote leaves for the next. */
  const consume = (bytes: Buffer, progress: number): Buffer => {
    body.read(bytes, cursor, progress);
    const unread = Buffer.from(bytes.subarray(cursor.position));
    cursor.position = 0;
    return unread;
  };
  let carried = consume(head.bytes, head.progress);
  for await (const { bytes, progress } of chunks) {
    if (marks.correction || carried.length > MAX_CARRIED_BYTES) break;
    carried = consume(carried.length > 0 ? Buffer.concat([carried, bytes]) : bytes, progress);
  }
  if (marks.correction) {
    findings.mark = marks.correction;
    return undefined;
  }
  if (carried.length > 0) throw strayQuote(report, cursor.line);
  return body.isOutdated ? undefined : body.finish();
}

export async function readTable(input: Input, options: LoadCsvOptions): Promise<CsvTable> {
  const findings: Findings = { text: new Set(), hasLateValues: false };
  // Each finding is made once, so this ends: usually after one pass, and rarely after more than two.
  for (;;) {
    const table = await readOnce(input, options, findings);
    if (table) return table;
  }
}
