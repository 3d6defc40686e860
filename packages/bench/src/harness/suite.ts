import type { Chart } from './chart.js';
import type { BackendName } from './child.js';
import type { Peers } from './peers.js';

export interface SweepOptions {
  readonly seed: number;
  readonly cells: number;
  /** Take the peers' times from earlier runs. */
  readonly savedPeers: boolean;
}

/** What the command line asks of a suite. */
export interface Context {
  /** Whether a case's name passes the filter. */
  readonly wants: (name: string) => boolean;
  /** The same for a case that can also be asked for by its number. */
  readonly wantsNumbered: (number: number, name: string) => boolean;
  readonly sweep: SweepOptions;
  /** The back ends of --backend; by default those of native and wasm that load here. */
  readonly backends: readonly BackendName[];
  /** The threads that each side gets in a parallel case. */
  readonly workers: number;
  /** Time each case once, for a quick look while tuning. */
  readonly quick: boolean;
  readonly peers: Peers;
  /** Prints a line of progress. */
  readonly log: (line: string) => void;
  /** Records a wrong answer: it is shown in the report, and the command fails. */
  readonly fail: (message: string) => void;
}

/** Plain text. A missing value is shown as a dash. */
export type Cell = string | number | undefined;

export interface Table {
  /** A sentence or two of Markdown above the table. */
  readonly caption?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Report {
  readonly tables: readonly Table[];
  readonly chart?: Chart;
  /** Paragraphs of Markdown below the tables. */
  readonly notes?: readonly string[];
  /** The few figures that --docs publishes, with the chart. */
  readonly summary?: Pick<Report, 'tables' | 'notes'>;
  /** Unrounded figures, for the JSON file. */
  readonly data?: unknown;
}

export interface Suite {
  /** The heading of its report, and its line in --help. */
  readonly title: string;
  readonly load: () => Promise<{ default: (context: Context) => Promise<Report> }>;
}
