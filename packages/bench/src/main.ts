// The command behind `npm run bench`. harness/index.ts shows how to write a suite.
import * as nd from 'ndshare';
import { type Command, HELP, parseCommand, passes } from './command.js';
import type { BackendName } from './harness/child.js';
import { describeMachine } from './harness/machine.js';
import { Peers } from './harness/peers.js';
import { markdown, type Run, saveRun, updateDocs } from './harness/publish.js';
import { SUITES } from './suites.js';

function fail(message: string): void {
  console.error(`bench: ${message}`);
  process.exitCode = 1;
}

async function runSuite(name: string, command: Command, backends: readonly BackendName[]): Promise<void> {
  const { title, load } = SUITES[name];
  const { filters, workers, quick, sweep, settings } = command;
  const peers = new Peers(command.peers);
  const cases = new Map<string, boolean>();
  const failures: string[] = [];
  const noted = (label: string, isWanted: boolean): boolean => {
    cases.set(label, isWanted);
    return isWanted;
  };
  const suite = (await load()).default;
  const { summary, ...report } = await suite({
    ...{ backends, workers, quick, sweep, peers },
    wants: (label) => noted(label, passes(filters, label)),
    wantsNumbered: (number, label) => noted(`${number} ${label}`, passes(filters, label, number)),
    log: (line) => console.error(`  ${line}`),
    fail: (message) => failures.push(message),
  }).finally(() => peers.close());
  if (cases.size && ![...cases.values()].includes(true)) {
    return fail(
      `no case of ${name} contains '${filters.join("' or '")}'. It has:\n  ${[...cases.keys()].join('\n  ')}`,
    );
  }
  const remarks = [...peers.missing, ...failures.map((failure) => `Failed: ${failure}`)];
  const run: Run = {
    ...report,
    name,
    title,
    notes: [...(report.notes ?? []), ...remarks],
    command: ['npm run bench --', name, ...filters, ...settings].join(' '),
    date: new Date().toISOString().slice(0, 10),
    machine: describeMachine(nd.backend().isa),
    versions: [...peers.versions],
    blasKernels: [...peers.blasKernels],
  };
  console.log(`\n${markdown(run)}\n`);
  const files = saveRun(run);
  if (failures.length) fail(`${name} failed ${failures.length} of its checks`);
  else if (command.docs && summary) {
    files.push(updateDocs(run, { ...summary, notes: [...(summary.notes ?? []), ...remarks] }));
  } else if (command.docs) console.log(`docs/performance.md only quotes ${name}; update its line by hand.`);
  console.log(`Wrote ${files.join(', ')}\n`);
}

async function main(): Promise<void> {
  let command: Command;
  try {
    command = parseCommand(process.argv.slice(2));
  } catch (error) {
    return fail(`${(error as Error).message}. See --help.`);
  }
  if (command.help) return console.log(HELP);
  if (command.backends) process.env.NDSHARE_BACKEND = command.backends[0];
  const best = nd.backend().name;
  const backends = command.backends ?? (best === 'native' ? [best, 'wasm' as const] : [best]);
  for (const name of command.suites) await runSuite(name, command, backends);
}

await main();
