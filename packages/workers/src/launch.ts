// Finds and starts Piscina and the worker file. Both load on first use, so importing stays cheap.
import type { Piscina } from 'piscina';
import { installedRequire } from '../../ndarray/src/io/installed.js';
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

/** Both come from the installed package, so a bundle also works wherever ndshare is installed beside it. */
function installed(): { piscina: typeof import('piscina'); filename: string } {
  try {
    const load = installedRequire();
    return { piscina: load('piscina'), filename: load.resolve('./dist/worker.cjs') };
  } catch (cause) {
    throw poolError(
      'ERR_WORKER_START',
      "the workers' file is not part of a bundle; keep the package ndshare external, and install it beside " +
        "the bundle. In Next.js, set serverExternalPackages: ['ndshare']",
      cause,
    );
  }
}

/** A Piscina of one thread, so that the scheduler can address, stop and replace each thread alone. */
export function launch(resourceLimits: ResourceLimits): Piscina {
  const { piscina, filename } = installed();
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
