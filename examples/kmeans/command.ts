import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { LoadCsvOptions } from 'ndshare/io';

export const HELP = `Usage: npm start -- [file] [options]

Clusters the rows of a file with k-means, and writes the labels, the centres, a picture and a model
for labelling new rows. The file is CSV or TSV (gzipped or not), Parquet, HDF5 or .npy. A column of
vectors, such as "[0.1, 0.2]", gives all its elements. With no file, it clusters the US postal codes
by latitude and longitude.

  --k N               the number of clusters (default: 8)
  --k A-B             try each number from A to B, and keep the best by silhouette; auto is 2-10
  --sample N          the most rows that a silhouette is taken on (default: 10000)
  --columns a,b       the columns to use, by name or counted from 1 (default: all with numbers)
  --id NAME           a column of ids or words, to write beside the labels and not to cluster
  --dataset PATH      which data set of an HDF5 file, if it has several
  --scale             divide each column by its standard deviation, for columns in different units
  --weights NAME      a column that says how much each row counts, and is not clustered
  --metric NAME       euclidean (default), or cosine to cluster by direction, as embeddings need
  --centres FILE      label the rows by the model or the centres of an earlier run, and find none
  --out FOLDER        where to write (default: out)
  --seed N            the same seed gives the same clusters (default: 0)
  --restarts N        keep the best of this many runs (default: 3)
  --workers N         threads (default: one for each core)
  -h, --help

These are worked out from a CSV file unless you give them:
  --delimiter CHAR    such as ';', tab or space
  --decimal CHAR      '.' or ','
  --header BOOL       true if the first row holds names, else false
  --skip-lines A,B-C  lines to leave out, such as 1-3,250
  --missing A,B       more spellings of a missing value, such as '?,-999'
  --encoding NAME     such as windows-1251 or shift_jis
  --quotes BOOL       false if " is an ordinary character
  --comments MARK     what starts a comment, such as '#', or false
  --empty-rows WORD   skip or keep

Rows with a missing or infinite value are left out, and have NaN as their label. A run replaces
the results of the last one on that file, but no file that you made or changed: its names then get a number.

Examples: npm start -- my.csv --k 8 --columns a,b
          npm start -- customers.csv --id name --scale --k auto
          npm start -- new.csv --id name --centres out/customers-model.json`;

export const METRICS = ['euclidean', 'cosine'] as const;
export type Metric = (typeof METRICS)[number];

export interface Command {
  readonly file: string | undefined;
  readonly out: string;
  readonly columns: readonly string[] | undefined;
  readonly id: string | undefined;
  readonly dataset: string | undefined;
  readonly k: number | { readonly fewest: number; readonly most: number } | undefined;
  readonly sample: number;
  readonly weights: string | undefined;
  readonly metric: Metric;
  readonly centres: string | undefined;
  readonly scale: boolean;
  readonly seed: number;
  readonly restarts: number;
  readonly workers: number | undefined;
  readonly csv: LoadCsvOptions<'float64'>;
}

const FLAGS = [
  'k',
  'sample',
  'weights',
  'metric',
  'centres',
  'columns',
  'id',
  'dataset',
  'out',
  'seed',
  'restarts',
  'workers',
  'delimiter',
  'decimal',
  'header',
  'skip-lines',
  'missing',
  'encoding',
  'quotes',
  'comments',
  'empty-rows',
] as const;
/** What only a search for centres can obey. */
const FITTING_FLAGS = ['k', 'scale', 'weights', 'metric', 'sample', 'seed', 'restarts'];
const AUTO_K = { fewest: 2, most: 10 };
const DELIMITER_NAMES: Record<string, string> = { tab: '\t', '\\t': '\t', space: ' ' };
const MAX_SKIPPED_RANGE = 1e6;

function wholeNumber(flag: string, text: string | undefined, min: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text) && Number(text) >= min) return Number(text);
  throw new Error(`--${flag} is '${text}'; give a whole number from ${min}`);
}

function clusterCounts(text: string | undefined): Command['k'] {
  if (text === undefined) return undefined;
  if (text === 'auto') return AUTO_K;
  const [fewest, most] = /^(\d{1,15})(?:-(\d{1,15}))?$/.exec(text)?.slice(1).map(Number) ?? [];
  if (Number.isNaN(most) && fewest >= 1) return fewest;
  if (fewest >= 2 && most >= fewest) return { fewest, most };
  throw new Error(`--k is '${text}'; give a whole number from 1, a range from 2 up such as 2-10, or auto`);
}

function metricNamed(text = 'euclidean'): Metric {
  const metric = METRICS.find((name) => name === text);
  if (!metric) throw new Error(`--metric is '${text}'; give ${METRICS.join(' or ')}`);
  return metric;
}

function boolean(flag: string, text: string | undefined): boolean | undefined {
  if (text === undefined) return undefined;
  if (text === 'true' || text === 'false') return text === 'true';
  throw new Error(`--${flag} is '${text}'; give true or false`);
}

/** Items between commas. Double quotes keep a comma inside an item. */
function list(text: string | undefined): string[] | undefined {
  return text?.match(/\s*"[^"]*"|[^,]+/g)?.map((item) => item.trim().replace(/^"(.*)"$/, '$1'));
}

function lineNumbers(range: string): number[] {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (Number(first) >= 1 && length >= 1 && length <= MAX_SKIPPED_RANGE) {
    return Array.from({ length }, (_, i) => Number(first) + i);
  }
  throw new Error(
    `--skip-lines has '${range}'; give line numbers or ranges of up to a million, such as 1-3,250`,
  );
}

/** The command, or undefined if it asks for help. */
export function parseCommand(args: string[]): Command | undefined {
  const options = Object.fromEntries(FLAGS.map((flag) => [flag, { type: 'string' } as const]));
  const parsed = parseArgs({
    args,
    strict: false,
    options: {
      ...options,
      k: { type: 'string', short: 'k' },
      scale: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const { help, scale, ...given } = parsed.values;
  if (help) return undefined;
  if (typeof scale === 'string') throw new Error(`--scale is '${scale}'; give it with no value`);
  for (const [flag, value] of Object.entries(given)) {
    if (!Object.hasOwn(options, flag))
      throw new Error(`there is no option --${flag}; see npm start -- --help`);
    if (typeof value !== 'string' || value === '' || value.startsWith('--')) {
      throw new Error(`--${flag} needs a value; see npm start -- --help`);
    }
  }
  const values = given as Partial<Record<(typeof FLAGS)[number], string>>;
  const [file, extra] = parsed.positionals;
  if (extra !== undefined) {
    throw new Error(
      `got '${file}' and '${extra}'; give one file, and put -- before the options: npm start -- my.csv --k 8`,
    );
  }
  const needless = values.centres && FITTING_FLAGS.find((flag) => flag in parsed.values);
  if (needless)
    throw new Error(
      `--${needless} is for finding centres, but --centres gives them with their scaling; leave one out`,
    );
  const k = clusterCounts(values.k);
  if (values.sample && typeof k !== 'object')
    throw new Error('--sample is for choosing k; add --k auto, or a range such as --k 2-10');
  // npm runs scripts in the project's root, and notes where the user was.
  const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '', path);
  return {
    file: file && fromUser(file),
    out: fromUser(values.out ?? 'out'),
    columns: list(values.columns),
    id: values.id,
    dataset: values.dataset,
    k,
    sample: wholeNumber('sample', values.sample, 3) ?? 10_000,
    weights: values.weights,
    metric: metricNamed(values.metric),
    centres: values.centres && fromUser(values.centres),
    scale: scale === true,
    seed: wholeNumber('seed', values.seed, 0) ?? 0,
    restarts: wholeNumber('restarts', values.restarts, 1) ?? 3,
    workers: wholeNumber('workers', values.workers, 1),
    csv: {
      delimiter: values.delimiter && (DELIMITER_NAMES[values.delimiter] ?? values.delimiter),
      decimal: values.decimal as '.' | ',' | undefined,
      header: boolean('header', values.header),
      skipLines: list(values['skip-lines'])?.flatMap(lineNumbers),
      missing: list(values.missing),
      encoding: values.encoding,
      quotes: boolean('quotes', values.quotes),
      comments: values.comments === 'false' ? false : values.comments,
      emptyRows: values['empty-rows'] as 'skip' | 'keep' | undefined,
    },
  };
}

function flagOf(option: string): string {
  return option === 'textColumns'
    ? '--id'
    : `--${option.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The library's words for its options, as this command spells them. */
export function withFlags(message: string): string {
  return message.replace(
    /the (columns|textColumns|delimiter|decimal|header|skipLines|missing|encoding|quotes|comments) option/g,
    (_, option: string) => flagOf(option),
  );
}

export function explainForCommandLine({ message }: Error): string {
  return withFlags(message)
    .replace(
      /^(?:loadCsv|createPool): (delimiter|decimal|encoding|comments|emptyRows|workers)(?= is )/,
      (_, option: string) => flagOf(option),
    )
    .replace(': dataset is missing', ': --dataset is missing')
    .replace(/^(load(Csv|Npy|Hdf5|Parquet)|saveCsv|kmeans|knn|silhouette): /, '');
}
