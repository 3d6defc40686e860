#!/usr/bin/env node
import { Connection } from '../connection.js';
import { Cache } from './cache.js';
import { COMMAND, HELP, type Settings, toSettings } from './command.js';
import { Folder } from './folder.js';
import { Performer } from './perform.js';
import { newWorkerId, serve } from './serve.js';
import { Disk } from './shard.js';
import { Threads } from './threads.js';

const SIGNALS = ['SIGTERM', 'SIGINT'];
const REPEAT_MS = 1000;

/** Jobs supply some of the text, which must not be able to forge a line. */
const log = (line: string): void =>
  console.log(`${new Date().toISOString()} ${line.replace(/\p{Cc}/gu, ' ')}`);

async function work({ address, data, workers, memory, timeout }: Settings): Promise<void> {
  const folder = await Folder.open(COMMAND, data);
  const connection = await Connection.open(COMMAND, address, timeout, true);
  const threads = new Threads(workers);
  const id = newWorkerId();
  const disk = new Disk(folder, new Cache(memory), () => threads.collect());
  const { perform } = new Performer({ id, connection, disk, threads, log });
  const stop = await serve({ id, connection, timeout, perform, log });
  await new Promise<void>((resolve) => {
    const onSignal = (): void => {
      // Under npx one Ctrl-C arrives twice, so only a later signal ends the process at once.
      setTimeout(() => SIGNALS.map((signal) => process.off(signal, onSignal)), REPEAT_MS);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
    const limits = `threads ${threads.count}, memory ${Math.round(memory / 1e6)} MB`;
    log(`${id} is ready: data ${folder.root}, Redis ${connection.place}, ${limits}`);
  });
  log('stopping after the current job');
  await stop();
  log('stopped');
}

async function main(): Promise<number> {
  try {
    const settings = toSettings(process.argv.slice(2), process.env);
    if (settings) await work(settings);
    else console.log(HELP);
    return 0;
  } catch (error) {
    // A URL may have been given to the wrong flag.
    console.error((error as Error).message.replace(/(rediss?:\/\/)(?!\[user:)[^\s;]+/g, '$1…'));
    return 1;
  }
}

// A log whose reader has gone is no reason to drop a job.
process.stdout.on('error', () => {});
const code = await main();
process.stdout.write('', () => process.exit(code));
