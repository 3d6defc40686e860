// Finds and starts Piscina and the worker file. Both load on first use, so importing stays cheap.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Piscina } from 'piscina';
import { poolError } from './errors.js';
import type { ResourceLimits } from './protocol.js';

/** These describe the parent's own entry, and keep a worker from loading a file. */
const ENTRY_FLAG = /^(-e|-p|-pe|--eval|--print|--input-type)(=|$)/;
/** The flags that decide how modules load, each with a value. */
const LOADER_FLAG = /^(-r|-C|--require|--import|--loader|--experimental-loader|--conditions)(=|$)/;

/** Undefined inherits every flag, which a list cannot: it may not name those of the whole process. */
function workerFlags(flags: readonly string[]): string[] | undefined {
  if (!flags.some((flag) => ENTRY_FLAG.test(flag))) return undefined;
  return flags.flatMap((flag, i) => {
    if (!LOADER_FLAG.test(flag)) return [];
    return flag.includes('=') ? [flag] : [flag, flags[i + 1]];
  });
}

/** The package finds itself by name, so a bundle also works wherever ndshare is installed beside it. */
function workerFile(): string {
  try {
    const { resolve } = createRequire(import.meta.url ?? process.argv[1]);
    return join(dirname(resolve('ndshare/package.json')), 'dist', 'worker.js');
  } catch (cause) {
    throw poolError(
      'ERR_WORKER_START',
      "the workers' file is not part of a bundle; keep the package ndshare external, and install it beside the bundle",
      cause,
    );
  }
}

/** A Piscina of one thread, so that the scheduler can address, stop and replace each thread alone. */
export function launch(resourceLimits: ResourceLimits): Piscina {
  const filename = workerFile();
  const piscina: typeof import('piscina') = createRequire(filename)('piscina');
  return new piscina.Piscina({
    filename,
    minThreads: 1,
    maxThreads: 1,
    idleTimeout: Number.POSITIVE_INFINITY,
    recordTiming: false,
    atomics: 'disabled',
    execArgv: workerFlags(process.execArgv),
    resourceLimits,
  });
}
