import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import type { BackendName } from './harness/child.js';
import type { SweepOptions } from './harness/suite.js';
import { DEFAULT_SUITES, SUITES } from './suites.js';

const BACKENDS: readonly string[] = ['native', 'wasm', 'js'] satisfies BackendName[];
const SWEEP = { seed: 1, cells: 48 };

export const HELP = `Usage: npm run bench -- [suite[,suite...] | all] [case filter...] [options]

Suites (default: ${DEFAULT_SUITES.join(', ')}):
${Object.entries(SUITES)
  .map(([name, { title }]) => `  ${name.padEnd(18)}${title}`)
  .join('\n')}

A case runs if its name contains one of the filters. A cell of the sweep also runs if a filter
is its number, or a range such as 1-8. Results go to out/.

Options:
  --backend a,b     ${BACKENDS.join(', ')} (default: native and wasm)
  --workers N       threads for each side (default: ${availableParallelism()})
  --no-peers        time ndshare alone
  --quick           fewer repeats, for tuning
  --docs            rewrite the summaries of sweep, headline, avx2, index, sparse and ops in docs/performance.md
  --help

Options of the sweep, of which release takes the first two:
  --seed N          which shapes to draw (default: ${SWEEP.seed})
  --cells N         how many, half of them k-means (default: ${SWEEP.cells})
  --saved-peers     run no peer, and compare with the times that earlier runs of this seed saved`;

export interface Command {
  readonly suites: readonly string[];
  readonly filters: readonly string[];
  readonly backends?: readonly BackendName[];
  readonly workers: number;
  readonly peers: boolean;
  readonly quick: boolean;
  readonly docs: boolean;
  readonly help: boolean;
  readonly sweep: SweepOptions;
  /** The options that change the figures, as they would be typed. */
  readonly settings: readonly string[];
}

function checkNames(kind: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`there is no ${kind} '${unknown}'; use ${known.join(', ')}`);
}

function wholeNumber(option: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new Error(`--${option} is '${text}'; give a whole number from ${least}`);
}

/** Whether a case passes the filters. Digits choose a numbered case by its number alone. */
export function passes(filters: readonly string[], name: string, number?: number): boolean {
  const matches = (filter: string): boolean => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(filter) ?? [];
    if (first && number !== undefined) return Number(first) <= number && number <= Number(last);
    return name.toLowerCase().includes(filter.toLowerCase());
  };
  return !filters.length || filters.some(matches);
}

export function parseCommand(args: string[]): Command {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...{ backend: text, workers: text, 'no-peers': flag, quick: flag, docs: flag, help: flag },
      ...{ seed: text, cells: text, 'saved-peers': flag },
    },
  });
  const { backend, quick = false, docs = false, help = false, 'no-peers': noPeers = false } = values;
  const [named, ...filters] = positionals;
  const suites = named === 'all' ? Object.keys(SUITES) : (named?.split(',') ?? DEFAULT_SUITES);
  checkNames('suite', suites, Object.keys(SUITES));
  const backends = backend?.split(',') as BackendName[] | undefined;
  checkNames('back end', backends ?? [], BACKENDS);
  const workers = wholeNumber('workers', values.workers, 1) ?? availableParallelism();
  const sweep = {
    seed: wholeNumber('seed', values.seed, 0) ?? SWEEP.seed,
    cells: wholeNumber('cells', values.cells, 1) ?? SWEEP.cells,
    savedPeers: values['saved-peers'] ?? false,
  };
  const stray = (['seed', 'cells', 'saved-peers'] as const).find((option) => option in values);
  const drawsShapes = suites.includes('sweep') || (suites.includes('release') && !sweep.savedPeers);
  if (stray && !drawsShapes) throw new Error(`--${stray} is an option of the sweep alone`);
  if (docs && (filters.length || noPeers || quick || sweep.savedPeers)) {
    throw new Error(
      '--docs publishes whole runs; leave out case filters, --no-peers, --saved-peers and --quick',
    );
  }
  const settings = (['seed', 'cells', 'backend', 'workers', 'no-peers', 'saved-peers', 'quick'] as const)
    .filter((option) => option in values)
    .map((option) => (values[option] === true ? `--${option}` : `--${option} ${values[option]}`));
  return { suites, filters, backends, workers, peers: !noPeers, quick, docs, help, sweep, settings };
}
