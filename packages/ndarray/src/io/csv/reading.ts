// What every stage of a pass over a file shares.
import type { Mark, Vocabulary } from './cell.js';
import type { SkippedLines } from './lines.js';
import type { LoadCsvOptions } from './options.js';
import type { Report } from './report.js';

export interface Cell {
  readonly cell: string;
  readonly line: number;
}

/** What earlier passes found beyond the sample. */
export interface Findings {
  decimal?: { readonly mark: Mark; readonly proof: string };
  quotes?: false;
  /** Whether bytes that were not UTF-8 were read as Windows-1252. */
  isLegacy?: boolean;
  /** For a column that has no value in the sample, its first one. */
  readonly late: Map<number, Cell>;
}

export interface Reading {
  readonly options: LoadCsvOptions;
  readonly findings: Findings;
  readonly vocabulary: Vocabulary;
  readonly skippedLines: SkippedLines;
  readonly report: Report;
}

/** Thrown after a new finding, to start another pass. */
export class Reread extends Error {}
