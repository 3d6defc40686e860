// The command line of ndshare-worker.
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import * as nd from '../../../ndarray/src/internal.js';
import { explain } from '../../../ndarray/src/io/files.js';
import { type Address, toAddress } from '../address.js';
import { TIMEOUT_MS, TIMEOUT_RANGE } from '../tuning.js';

export const COMMAND = 'ndshare-worker';

export const HELP = `Usage: ${COMMAND} --redis URL --data FOLDER [options]

Serves the .npy files under FOLDER to fleet.knn and fleet.kmeans of ndshare/distributed.

  --redis URL      redis://[user:password@]host[:port][/database], or rediss:// for TLS.
                   The variable NDSHARE_REDIS serves too, and keeps a password out of ps.
  --data FOLDER    The shards. No job reads or writes outside this folder.
  --workers N      Threads. The default is one for each core.
  --memory SIZE    The most bytes of shards and codes to keep, such as 512MB or 16GiB.
                   What does not fit is streamed. The default is half of the memory.
  --timeout MS     How long after this worker dies its job goes to another, and how long
                   it waits for Redis at the start. The default is ${TIMEOUT_MS}.
  --tls-ca FILE    The authority that signed Redis's certificate.
  --tls-cert FILE  This worker's certificate, if Redis asks for one,
  --tls-key FILE   and its key.
  --help           Shows this.

On SIGTERM or SIGINT it finishes its current job and exits. Another signal, a second later,
ends it at once.`;

export interface Settings {
  readonly address: Address;
  readonly data: string;
  readonly workers: number | undefined;
  readonly memory: number;
  readonly timeout: number;
}

const text = { type: 'string' } as const;
const FLAGS = {
  redis: text,
  data: text,
  workers: text,
  memory: text,
  timeout: text,
  'tls-ca': text,
  'tls-cert': text,
  'tls-key': text,
  help: { type: 'boolean', short: 'h' },
} as const;

function toBytes(size: string | undefined): number {
  if (size === undefined)
    return Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2);
  const [, amount, unit = '', binary] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?$/i.exec(size) ?? [];
  if (!amount)
    throw new RangeError(`${COMMAND}: --memory is ${nd.show(size)}; use a size such as 512MB or 16GiB`);
  return Math.floor(
    Number(amount) * (binary ? 1024 : 1000) ** ['', 'k', 'm', 'g', 't'].indexOf(unit.toLowerCase()),
  );
}

function toInteger(flag: string, value: string | undefined, min: number, max: number): number | undefined {
  if (value === undefined) return undefined;
  return nd.checkInteger(COMMAND, flag, /^\d+$/.test(value) ? Number(value) : value, min, max);
}

function readPem(path: string | undefined): string | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path, 'utf8');
  } catch (error) {
    throw explain(`${COMMAND}: ${path}`, error);
  }
}

/** Undefined if help is asked for. */
export function toSettings(args: string[], env: NodeJS.ProcessEnv): Settings | undefined {
  const parse = (): ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>> => {
    try {
      return parseArgs({ args, options: FLAGS, allowPositionals: true });
    } catch (error) {
      throw new TypeError(`${COMMAND}: ${(error as Error).message.split(/\.\s/)[0]}; see --help`);
    }
  };
  const { values, positionals } = parse();
  if (values.help) return undefined;
  if (positionals.length > 0)
    throw new TypeError(`${COMMAND}: an argument has no flag before it; see --help`);
  if (!values.data)
    throw new TypeError(`${COMMAND}: --data is missing; give the folder of the shards, or see --help`);
  const tls = {
    ca: readPem(values['tls-ca']),
    cert: readPem(values['tls-cert']),
    key: readPem(values['tls-key']),
  };
  return {
    address: toAddress(COMMAND, values.redis ?? env.NDSHARE_REDIS, tls),
    data: values.data,
    workers: toInteger('--workers', values.workers, 1, 1024),
    memory: toBytes(values.memory),
    timeout: toInteger('--timeout', values.timeout, ...TIMEOUT_RANGE) ?? TIMEOUT_MS,
  };
}
