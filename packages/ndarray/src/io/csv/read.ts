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
import { checkGzip, type Piece } from './gzip.js';
import { findHeading } from './header.js';
import { type Cursor, SkippedLines } from './lines.js';
import type { CsvTable, LoadCsvOptions } from './options.js';
import type { Layout } from './placing.js';
import { type Findings, type Reading, Reread } from './reading.js';
import { Report } from './report.js';
import { measureSample } from './sample.js';
import { textChunks } from './text.js';

/** The most that a quoted cell may run on for, and that is searched for the start of the table. */
const MAX_CARRIED_MIB = 4;
const MAX_CARRIED_BYTES = MAX_CARRIED_MIB * 2 ** 20;
const OVER_LIMIT = `runs over the limit of ${MAX_CARRIED_MIB} MiB for a row with line breaks`;

const GUESSED =
  'The file is not UTF-8, so its text was read as Windows-1252; if that looks garbled, set the encoding option.';

/** The first chunks, joined, until they hold a sample. */
async function readHead(chunks: AsyncIterator<Piece>, { comments }: LoadCsvOptions): Promise<Piece> {
  let head: Piece = { bytes: Buffer.alloc(0), progress: 1 };
  for (let rounds = 0; rounds < 2 || head.bytes.length <= MAX_CARRIED_BYTES; rounds++) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = { ...value, bytes: Buffer.concat([head.bytes, value.bytes]) };
    if (measureSample(head.bytes, comments).isEnough) break;
  }
  return head;
}

function judgeSample(head: Buffer, reading: Reading): Layout {
  const sample = takeSample(head, reading);
  if (sample.rows.length === 0) {
    if (sample.dialect.quotes && head.includes('"')) throw strayQuote(1, { ...reading, ...sample });
    const fault = 'the file is empty, or all its lines are blank or skipped';
    throw new Error(`${reading.report.where}: ${fault}; export it again`);
  }
  if (!reading.options.columns) refuseOtherFormats(sample, reading.report);
  const heading = findHeading(sample, reading);
  return { ...reading, ...sample, ...heading, columns: chooseColumns(sample, heading, reading) };
}

async function readPass(chunks: AsyncGenerator<Piece>, reading: Reading): Promise<CsvTable> {
  const { options, findings, report } = reading;
  const known = [...findings.late.values()];
  const head = await readHead(chunks, options);
  const layout = judgeSample(head.bytes, reading);
  const body = new BodyReader(layout);
  const { store, rules } = body.values;
  const cursor: Cursor = { position: 0, line: 1 };
  let carried = Buffer.alloc(0);
  for (let chunk: Piece | undefined = head; chunk; chunk = (await chunks.next()).value) {
    if (carried.length > MAX_CARRIED_BYTES) throw strayQuote(cursor.line, layout, OVER_LIMIT);
    const bytes = carried.length > 0 ? Buffer.concat([carried, chunk.bytes]) : chunk.bytes;
    cursor.position = 0;
    if (carried.length === 0 || chunk.bytes.includes('"')) body.read(bytes, cursor);
    carried = Buffer.from(bytes.subarray(cursor.position));
    store.expect(chunk.progress);
  }
  if (carried.length > 0) throw strayQuote(cursor.line, layout);
  if ([...findings.late.values()].some((cell, i) => cell !== known[i])) throw new Reread();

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
    const reading = { options, findings, vocabulary, skippedLines, report: new Report(input.where) };
    const chunks = skippedLines.blankOut(textChunks(input, reading));
    try {
      return await readPass(chunks, reading);
    } catch (error) {
      if (error instanceof Reread) continue;
      await checkGzip(input, options.maxBytes);
      throw error;
    } finally {
      await chunks.return(undefined);
    }
  }
}
