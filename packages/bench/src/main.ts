// The command behind `npm run bench`. harness/index.ts shows how to write a suite.
import * as nd from 'ndshare';
import { type Command, HELP, parseCommand } from './command.js';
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
  const { filters, workers, quick, settings } = command;
  const peers = new Peers(command.peers);
  const cases = new Set<string>();
  const failures: string[] = [];
  const matches = (label: string): boolean =>
    !filters.length || filters.some((filter) => label.toLowerCase().includes(filter.toLowerCase()));
  const wants = (label: string): boolean => {
    cases.add(label);
    return matches(label);
  };
  const suite = (await load()).default;
  const report = await suite({
    ...{ wants, backends, workers, quick, peers },
    log: (line) => console.error(`  ${line}`),
    fail: (message) => failures.push(message),
  });
  if (cases.size && ![...cases].some(matches)) {
    return fail(
      `no case of ${name} contains '${filters.join("' or '")}'. It has:\n  ${[...cases].join('\n  ')}`,
    );
  }
  const run: Run = {
    ...report,
    name,
    title,
    notes: [...(report.notes ?? []), ...peers.missing, ...failures.map((failure) => `Failed: ${failure}`)],
    command: ['npm run bench --', name, ...filters, ...settings].join(' '),
    date: new Date().toISOString().slice(0, 10),
    machine: describeMachine(nd.backend().isa),
    versions: [...peers.versions],
  };
  console.log(`\n${markdown(run)}\n`);
  const files = saveRun(run);
  if (failures.length) fail(`${name} failed ${failures.length} of its checks`);
  else if (command.docs) files.push(updateDocs(run));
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
