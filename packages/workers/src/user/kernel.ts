// A user kernel, as it is sent to the workers.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkOptions, show } from '../../../ndarray/src/internal.js';
import type { UserCall, UserCode } from '../protocol.js';
import { pack } from '../wire.js';

/** A kernel that a module exports. Unlike an inline function, it may use its module's imports and variables. */
export interface ModuleKernel {
  /** A URL or an absolute path, such as `new URL('./kernels.js', import.meta.url)`. */
  module: URL | string;
  /** The export's name. By default `'default'`. */
  export?: string;
}

/** Code for the workers: a function, sync or async, that uses nothing from outside itself; or a module's export. */
export type Kernel<Params extends unknown[], Result> =
  ((...params: Params) => Result | PromiseLike<Result>) | ModuleKernel;

function moduleUrl(fn: string, module: unknown): string {
  if (module instanceof URL) return module.href;
  if (typeof module === 'string' && isAbsolute(module)) return pathToFileURL(module).href;
  if (typeof module === 'string' && URL.canParse(module)) return module;
  throw new TypeError(
    `${fn}: the kernel's module is ${show(module)}; give an absolute path, or a URL such as ` +
      "new URL('./kernels.js', import.meta.url)",
  );
}

function codeOf(fn: string, kernel: unknown): UserCode {
  if (typeof kernel === 'function') {
    const source = Function.prototype.toString.call(kernel);
    if (!/^function[^{]*\{\s*\[native code\]\s*\}$/.test(source)) return { source };
    throw new TypeError(
      `${fn}: the kernel is a built-in or bound function, which has no source to send; write it out, ` +
        'as in (value) => Math.sqrt(value), and pass bound values in args',
    );
  }
  if (typeof kernel !== 'object' || kernel === null || !('module' in kernel))
    throw new TypeError(`${fn}: the kernel is ${show(kernel)}; pass a function, or { module, export }`);
  checkOptions(`${fn}: kernel`, kernel, ['module', 'export']);
  const { module, export: name = 'default' } = kernel as ModuleKernel;
  if (typeof name !== 'string')
    throw new TypeError(`${fn}: the kernel's export is ${show(name)}; give its name`);
  return { url: moduleUrl(fn, module), name };
}

/** Checks a kernel, and takes a snapshot of its `args`. */
export function userCall(fn: string, kernel: unknown, args: unknown): UserCall {
  return { fn, code: codeOf(fn, kernel), args: pack(args, `${fn}: args`) };
}
