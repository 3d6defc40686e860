// Prints how many threads importing an entry starts.
import { readFile } from 'node:fs/promises';

const threads = (): Promise<number> =>
  readFile('/proc/self/status', 'utf8').then(
    (status) => Number(/Threads:\s*(\d+)/.exec(status)?.[1]),
    () => 0,
  );

let workers = 0;
process.on('worker', () => workers++);
const before = await threads();
await import(process.argv[2]);
const started = (await threads()) - before;
console.log(String(Math.max(workers, started)));
