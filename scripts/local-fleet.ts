// A Redis and workers of our own, on loopback, for tests and benchmarks.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

export const WORKER: string = fileURLToPath(new URL('../dist/ndshare-worker.js', import.meta.url));

const isInstalled = (): boolean => spawnSync('redis-server', ['--version']).status === 0;

/** Whether `what` can run. If not, it says so, or under CI throws, unless NDSHARE_WITHOUT_REDIS is set. */
export function hasRedis(what: string): boolean {
  if (isInstalled()) return true;
  if (process.env.CI && !process.env.NDSHARE_WITHOUT_REDIS)
    throw new Error(`redis-server is needed for ${what}`);
  // Test runners hide the console of a file whose tests are all skipped.
  process.stderr.write(`Skipping ${what}: redis-server is not installed.\n`);
  return false;
}

const running = new Set<Program>();
process.on('exit', () => {
  for (const { child } of running) child.kill('SIGKILL');
});

export class Program {
  readonly child: ChildProcess;
  /** Its exit code, or null after a signal that it did not handle. */
  readonly ended: Promise<number | null>;
  /** All that it has printed. */
  log = '';

  constructor(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}) {
    this.child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (text) => {
        this.log += text;
        this.child.emit('printed');
      });
    }
    running.add(this);
    this.ended = once(this.child, 'close')
      .then(([code]) => code)
      .finally(() => running.delete(this));
  }

  /** Waits for `pattern` in the log, from character `from` on. Rejects if the program ends without it. */
  async prints(pattern: RegExp, from = 0): Promise<void> {
    while (!pattern.test(this.log.slice(from))) {
      if (!running.has(this)) throw new Error(`the program ended without printing ${pattern}:\n${this.log}`);
      await Promise.race([once(this.child, 'printed'), this.ended]);
    }
  }

  stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Kills all programs that were started here. */
export async function stopAll(): Promise<void> {
  await Promise.all([...running].reverse().map((program) => program.stop()));
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export interface LocalRedis {
  readonly server: Program;
  readonly port: number;
  readonly url: string;
}

export interface RedisOptions {
  /** That of an earlier server of ours. */
  readonly port?: number;
  readonly tls?: boolean;
  readonly args?: readonly string[];
}

/** Resolves only once this server has the port, so nothing ever connects to another's. */
export async function startRedis(options: RedisOptions = {}): Promise<LocalRedis> {
  const port = options.port ?? (await freePort());
  const ports = options.tls ? ['--port', '0', '--tls-port', `${port}`] : ['--port', `${port}`];
  const files = ['--save', '', '--dir', tmpdir(), '--dbfilename', `ndshare-${crypto.randomUUID()}.rdb`];
  const server = new Program('redis-server', [
    '--bind',
    '127.0.0.1',
    ...ports,
    ...files,
    ...(options.args ?? []),
  ]);
  try {
    await server.prints(/Ready to accept/);
  } catch (error) {
    if (options.port || !/already in use/.test(server.log)) throw error;
    return startRedis(options);
  }
  return { server, port, url: `redis${options.tls ? 's' : ''}://127.0.0.1:${port}` };
}

/** A worker with one thread, once it takes jobs. */
export async function startWorker(
  url: string,
  data: string,
  flags: readonly string[] = [],
  env: NodeJS.ProcessEnv = {},
): Promise<Program> {
  const args = [WORKER, '--redis', url, '--data', data, '--workers', '1', ...flags];
  const worker = new Program(process.execPath, args, env);
  await worker.prints(/is ready/);
  return worker;
}
