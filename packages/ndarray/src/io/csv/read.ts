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
import { type Cursor, SkippedLines } from './lines.js';
import type { CsvTable, LoadCsvOptions } from './options.js';
import { type Findings, type Reading, Reread } from './reading.js';
import { Report } from './report.js';
import { measureSample } from './sample.js';
import { type Chunk, textChunks } from './text.js';

/** The most that a quoted cell may run on for, and that is searched for the start of the table. */
const MAX_CARRIED_MIB = 4;
const MAX_CARRIED_BYTES = MAX_CARRIED_MIB * 2 ** 20;
const OVER_LIMIT = `runs over the limit of ${MAX_CARRIED_MIB} MiB for a row with line breaks`;

/** The first chunks, joined, until they hold a sample. */
async function readHead(chunks: AsyncIterator<Chunk>, { comments }: LoadCsvOptions): Promise<Chunk> {
  let head: Chunk = { bytes: Buffer.alloc(0), guessed: false, progress: 1 };
  for (let rounds = 0; rounds < 2 || head.bytes.length <= MAX_CARRIED_BYTES; rounds++) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = {
      ...value,
      bytes: Buffer.concat([head.bytes, value.bytes]),
      guessed: head.guessed || value.guessed,
    };
    if (measureSample(head.bytes, comments).isEnough) break;
  }
  return head;
}

async function readPass(
  chunks: AsyncGenerator<Chunk>,
  skippedLines: SkippedLines,
  reading: Reading,
): Promise<CsvTable> {
  const { options, findings, report } = reading;
  const known = [...findings.late.values()];
  const head = await readHead(chunks, options);
  const sample = takeSample(head.bytes, reading);
  const { dialect } = sample;
  if (sample.rows.length === 0) {
    if (dialect.quotes && head.bytes.includes('"')) throw strayQuote(1, dialect, reading);
    throw new Error(
      `${report.where}: the file is empty, or all its lines are blank or skipped; export it again`,
    );
  }
  if (!options.columns) refuseOtherFormats(sample, report);
  const heading = findHeading(sample, reading);
  const columns = chooseColumns(sample, heading, reading);
  const body = new BodyReader(sample, heading, columns, skippedLines, reading);

  const cursor: Cursor = { position: 0, line: 1 };
  let carried = Buffer.alloc(0);
  let isGuessed = false;
  for (let chunk: Chunk | undefined = head; chunk; chunk = (await chunks.next()).value) {
    if (carried.length > MAX_CARRIED_BYTES) throw strayQuote(cursor.line, dialect, reading, OVER_LIMIT);
    const bytes = carried.length > 0 ? Buffer.concat([carried, chunk.bytes]) : chunk.bytes;
    cursor.position = 0;
    if (carried.length === 0 || chunk.bytes.includes('"')) body.read(bytes, cursor);
    carried = Buffer.from(bytes.subarray(cursor.position));
    isGuessed ||= chunk.guessed;
    body.values.store.expect(chunk.progress);
  }
  if (carried.length > 0) throw strayQuote(cursor.line, dialect, reading);
  if ([...findings.late.values()].some((cell, i) => cell !== known[i])) throw new Reread();

  accountForColumns(columns, heading, report);
  const array = body.finish();
  const text = body.texts?.finish(array.shape[0]) ?? {};
  if (isGuessed && [columns.names, ...Object.values(text)].flat().some((name) => /\P{ASCII}/u.test(name))) {
    report.remark(
      'encoding',
      'The file is not UTF-8, so its text was read as Windows-1252; if that looks garbled, set the encoding option.',
    );
  }
  if (!dialect.quotes && options.quotes === undefined)
    report.remark('quotes', 'Read " as an ordinary character; the quotes option settles it.');
  const skippedColumns = [...columns.skipped.keys()].map((column) => columns.names[column]);
  const table = { array, columns: [...columns.labels], text, skippedColumns, notes: report.notes() };
  // Not enumerable, so that the result prints and compares as plain data.
  return Object.defineProperty(table, 'lineOf', {
    value: body.values.store.lines.finder(array.shape[0]),
  }) as CsvTable;
}

export async function readTable(input: Input, options: LoadCsvOptions): Promise<CsvTable> {
  const findings: Findings = { late: new Map() };
  const vocabulary = new Vocabulary(options.missing, options.dtype === 'bool');
  const skippedLines = new SkippedLines(options.skipLines);
  // Each finding is made once, so this ends: usually after one pass, and rarely after more than two.
  for (;;) {
    const reading = { options, findings, vocabulary, report: new Report(input.where) };
    const chunks = skippedLines.blankOut(textChunks(input, reading));
    try {
      const table = await readPass(chunks, skippedLines, reading);
      if (!options.strict || table.notes.length === 0) return table;
      throw new Error(
        `${input.where}: the strict option allows no notes: ${table.notes.join(' ')} Settle each with an option, such as skipLines, comments or emptyRows.`,
      );
    } catch (error) {
      if (error instanceof Reread) continue;
      await checkGzip(input, options.maxBytes);
      throw error;
    } finally {
      await chunks.return(undefined);
    }
  }
}
