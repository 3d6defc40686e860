import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import type { BackendName } from './harness/child.js';
import { DEFAULT_SUITES, SUITES } from './suites.js';

const BACKENDS: readonly string[] = ['native', 'wasm', 'js'] satisfies BackendName[];

export const HELP = `Usage: npm run bench -- [suite[,suite...] | all] [case filter...] [options]

Suites (default: ${DEFAULT_SUITES.join(', ')}):
${Object.entries(SUITES)
  .map(([name, { title }]) => `  ${name.padEnd(18)}${title}`)
  .join('\n')}

A case runs if its name contains one of the filters. Results go to out/.

Options:
  --backend a,b     ${BACKENDS.join(', ')} (default: native and wasm)
  --workers N       threads for each side (default: ${availableParallelism()})
  --no-peers        time ndshare alone
  --quick           fewer repeats, for tuning
  --docs            rewrite the suites' sections of docs/performance.md
  --help`;

export interface Command {
  readonly suites: readonly string[];
  readonly filters: readonly string[];
  readonly backends?: readonly BackendName[];
  readonly workers: number;
  readonly peers: boolean;
  readonly quick: boolean;
  readonly docs: boolean;
  readonly help: boolean;
  /** The options that change the figures, as they would be typed. */
  readonly settings: readonly string[];
}

function checkNames(kind: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`there is no ${kind} '${unknown}'; use ${known.join(', ')}`);
}

export function parseCommand(args: string[]): Command {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { backend: text, workers: text, 'no-peers': flag, quick: flag, docs: flag, help: flag },
  });
  const { backend, quick = false, docs = false, help = false, 'no-peers': noPeers = false } = values;
  const [named, ...filters] = positionals;
  const suites = named === 'all' ? Object.keys(SUITES) : (named?.split(',') ?? DEFAULT_SUITES);
  checkNames('suite', suites, Object.keys(SUITES));
  const backends = backend?.split(',') as BackendName[] | undefined;
  checkNames('back end', backends ?? [], BACKENDS);
  const workers = Number(values.workers ?? availableParallelism());
  if (!Number.isInteger(workers) || workers < 1) {
    throw new Error(`--workers is '${values.workers}'; give a whole number from 1`);
  }
  if (docs && (filters.length || noPeers || quick)) {
    throw new Error('--docs publishes whole runs; leave out case filters, --no-peers and --quick');
  }
  const settings = [
    ...(backend ? ['--backend', backend] : []),
    ...(values.workers ? ['--workers', values.workers] : []),
    ...(noPeers ? ['--no-peers'] : []),
    ...(quick ? ['--quick'] : []),
  ];
  return { suites, filters, backends, workers, peers: !noPeers, quick, docs, help, settings };
}
