// Prints how long importing an entry takes, and how many threads that starts.
import { readFile } from 'node:fs/promises';

const threads = (): Promise<number> =>
  readFile('/proc/self/status', 'utf8').then(
    (status) => Number(/Threads:\s*(\d+)/.exec(status)?.[1]),
    () => 0,
  );

let workers = 0;
process.on('worker', () => workers++);
const before = await threads();
const start = performance.now();
await import(process.argv[2]);
const ms = performance.now() - start;
const started = (await threads()) - before;
console.log(JSON.stringify({ ms, threads: Math.max(workers, started) }));
