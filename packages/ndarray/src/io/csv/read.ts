// The reader has one principle: every line and every column ends up as data, as names, or in the report.
// A reading that had a plausible rival is noted or asked about, and an option that was given is obeyed.
//
// A pass judges the dialect, the names and the columns from a sample, and then reads every line. If the
// lines show that the sample misled, what they showed is kept and the file is read again.
import type { Input } from '../files.js';
import { BodyReader, strayQuote } from './body.js';
import { Vocabulary } from './cell.js';
import { accountForColumns, chooseColumns } from './columns.js';
import { takeSample } from './dialect.js';
import { refuseOtherFormats } from './formats.js';
import { checkGzip } from './gzip.js';
import { findHeading } from './header.js';
import { SkippedLines } from './lines.js';
import type { CsvTable, LoadCsvOptions } from './options.js';
import type { Layout } from './placing.js';
import { type Findings, type Reading, Reread } from './reading.js';
import { Report } from './report.js';
import { type Head, measureSample } from './sample.js';
import { textChunks } from './text.js';

/** The most that a quoted cell may run on for, and that is searched for the start of the table. */
const MAX_WAITING_MIB = 4;
const OVER_LIMIT = `runs over the limit of ${MAX_WAITING_MIB} MiB for a row with line breaks`;

const GUESSED =
  'The file is not UTF-8, so its text was read as Windows-1252; if that looks garbled, set the encoding option.';

function judgeSample(head: Head, reading: Reading): Layout {
  const sample = takeSample(head, reading);
  if (sample.rows.length === 0) {
    if (sample.dialect.quotes && head.bytes.includes('"')) throw strayQuote(1, { ...reading, ...sample });
    const fault = 'the file is empty, or all its lines are blank or skipped';
    throw new Error(`${reading.report.where}: ${fault}; export it again`);
  }
  if (!reading.options.columns) refuseOtherFormats(sample, reading.report);
  const heading = findHeading(sample, reading);
  return { ...reading, ...sample, ...heading, columns: chooseColumns(sample, heading, reading) };
}

/** Reads every line. Bytes wait for the next chunk while they are too few to judge, or end inside a quote. */
async function readLines(input: Input, reading: Reading): Promise<BodyReader> {
  const { comments } = reading.options;
  let body: BodyReader | undefined;
  let waiting: Buffer = Buffer.alloc(0);
  for await (const chunk of reading.skippedLines.blankOut(textChunks(input, reading))) {
    const isOverLimit = waiting.length > MAX_WAITING_MIB * 2 ** 20;
    if (body && isOverLimit) throw strayQuote(body.line, body.layout, OVER_LIMIT);
    const isStillOpen = body && waiting.length > 0 && !chunk.bytes.includes('"');
    const bytes = waiting.length > 0 ? Buffer.concat([waiting, chunk.bytes]) : chunk.bytes;
    const head: Head | undefined = body ? undefined : measureSample(bytes, comments);
    if (head && (head.isEnough || isOverLimit)) body = new BodyReader(judgeSample(head, reading));
    waiting = Buffer.from(body && !isStillOpen ? body.read(bytes) : bytes);
    body?.values.store.expect(chunk.progress);
  }
  if (!body) {
    body = new BodyReader(judgeSample(measureSample(waiting, comments), reading));
    waiting = body.read(waiting);
  }
  if (waiting.length > 0) throw strayQuote(body.line, body.layout);
  return body;
}

async function readPass(input: Input, reading: Reading): Promise<CsvTable> {
  const { options, findings, report } = reading;
  const body = await readLines(input, reading);
  const { layout, values } = body;
  const { store, rules } = values;
  if (values.hasLateCells) throw new Reread();

  const { names, labels } = layout.columns;
  const skippedColumns = accountForColumns(layout.columns, layout, report);
  const array = body.finish();
  const text = rules.texts?.finish(array.shape[0]) ?? {};
  const isAscii = (strings: readonly string[]): boolean => !strings.some((one) => /\P{ASCII}/u.test(one));
  if (findings.isLegacy && ![names, ...Object.values(text)].every(isAscii))
    report.remark('encoding', GUESSED);
  if (layout.dialect.quotes !== (options.quotes ?? true)) {
    report.remark('quotes', 'Read " as an ordinary character; the quotes option settles it.');
  }
  const table = { array, columns: [...labels], text, skippedColumns, notes: report.notes(options.strict) };
  // Not enumerable, so that the result prints and compares as plain data.
  return Object.defineProperty(table, 'lineOf', { value: store.lines.finder(array.shape[0]) }) as CsvTable;
}

export async function readTable(input: Input, options: LoadCsvOptions): Promise<CsvTable> {
  const findings: Findings = { late: new Map() };
  const vocabulary = new Vocabulary(options.missing, options.dtype === 'bool');
  const skippedLines = new SkippedLines(options.skipLines);
  // Each finding is made once, so this ends: usually after one pass, and rarely after more than two.
  for (;;) {
    const report = new Report(input.where);
    try {
      return await readPass(input, { options, findings, vocabulary, skippedLines, report });
    } catch (error) {
      if (error instanceof Reread) continue;
      await checkGzip(input, options.maxBytes);
      throw error;
    }
  }
}
