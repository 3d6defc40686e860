import { type ChildProcess, fork } from 'node:child_process';
import type { Backend } from 'ndshare';

export type BackendName = Backend['name'];

export interface ChildOptions {
  readonly backend?: BackendName;
  readonly env?: Readonly<Record<string, string>>;
  /** The program of another Node. */
  readonly execPath?: string;
  /** More flags for Node. */
  readonly execArgv?: readonly string[];
}

export interface ChildRequest {
  readonly module: string;
  readonly name: string;
  readonly args: unknown;
}

export interface ChildReply<Result> {
  readonly result: Result;
  readonly peakBytes: number;
}

export interface ChildFailure {
  readonly error: unknown;
}

/** Another Node process, which stays warm between calls. */
export class Child {
  private readonly process: ChildProcess;
  private readonly ended: Promise<string>;

  constructor({ backend, env, execPath, execArgv = [] }: ChildOptions = {}) {
    this.process = fork(new URL('child-entry.ts', import.meta.url), {
      env: { ...process.env, ...(backend && { NDSHARE_BACKEND: backend }), ...env },
      execPath,
      execArgv: [...process.execArgv, ...execArgv],
      serialization: 'advanced',
    });
    this.ended = new Promise((resolve) => {
      this.process.on('error', ({ message }) => resolve(message));
      this.process.on('exit', (code, signal) => resolve(signal ?? `code ${code}`));
    });
  }

  /**
   * Calls `fn`, which `module` (a URL) exports under its own name, after the last call has ended.
   * Arguments and result are cloned: plain data and typed arrays, but no NDArrays.
   */
  call<Args, Result>(
    module: string | URL,
    fn: (args: Args) => Result,
    args: Args,
  ): Promise<ChildReply<Awaited<Result>>> {
    return new Promise((resolve, reject) => {
      this.process.once('message', (reply: ChildReply<Awaited<Result>> | ChildFailure) =>
        'error' in reply ? reject(reply.error) : resolve(reply),
      );
      this.ended.then((how) => reject(new Error(`the process of ${fn.name} ended with ${how}`)));
      this.process.send({ module: String(module), name: fn.name, args } satisfies ChildRequest);
    });
  }

  async close(): Promise<void> {
    if (this.process.connected) this.process.disconnect();
    await this.ended;
  }
}

/** One call in a fresh process. */
export function inChild<Args, Result>(
  module: string | URL,
  fn: (args: Args) => Result,
  args: Args,
  options?: ChildOptions,
): Promise<ChildReply<Awaited<Result>>> {
  const child = new Child(options);
  return child.call(module, fn, args).finally(() => child.close());
}
