import { fork } from 'node:child_process';
import type { Backend } from 'ndshare';

export type BackendName = Backend['name'];

export interface ChildOptions {
  readonly backend?: BackendName;
  readonly env?: Readonly<Record<string, string>>;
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

/**
 * Calls `fn`, which `module` (a URL) exports under its own name, in a fresh process.
 * Arguments and result are cloned: plain data and typed arrays, but no NDArrays.
 */
export function inChild<Args, Result>(
  module: string | URL,
  fn: (args: Args) => Result,
  args: Args,
  { backend, env, execArgv = [] }: ChildOptions = {},
): Promise<ChildReply<Awaited<Result>>> {
  const child = fork(new URL('child-entry.ts', import.meta.url), {
    env: { ...process.env, ...(backend && { NDSHARE_BACKEND: backend }), ...env },
    execArgv: [...process.execArgv, ...execArgv],
    serialization: 'advanced',
  });
  child.send({ module: String(module), name: fn.name, args } satisfies ChildRequest);
  return new Promise((resolve, reject) => {
    let reply: ChildReply<Awaited<Result>> | undefined;
    child.on('message', (message: typeof reply) => {
      reply = message;
      child.disconnect();
    });
    child.on('error', reject);
    child.on('exit', (code, signal) => {
      if (reply) resolve(reply);
      else reject(new Error(`${fn.name}(${JSON.stringify(args)}) ended with ${signal ?? `code ${code}`}`));
    });
  });
}
