// Turns a kernel's source, or its module's address, into a function on this worker.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { show } from '../../../ndarray/src/internal.js';
import { recordError, reviveError, toError } from '../errors.js';
import type { UserCall, UserCode } from '../protocol.js';

export type UserKernel = (...params: unknown[]) => unknown;

/** What transpilers and test runners call from within a function's body. */
const HELPERS =
  "const __name = (f, value) => Object.defineProperty(f, 'name', { value, configurable: true }), " +
  '__vite_ssr_dynamic_import__ = (specifier) => import(specifier);';

/** Istanbul counts in `cov_x().s[0]++` and `cov_x().b[0][1]++`. These counters go nowhere. */
const COVERAGE = /\bcov_\w+(?=\(\))/g;
const coverageStub = (name: string): string =>
  `const ${name} = (c => () => c)({ s: [], f: [], b: new Proxy({}, { get: () => [] }) });`;

/** What vitest turns an imported name into. */
const REWRITTEN_IMPORT = /^__(vite_ssr|vi)_import_\d+__$/;

/** A kernel's `this`, which stays behind on the calling thread like any other variable from outside. */
const NO_THIS = new Proxy({}, { get: missingThis, set: missingThis });

function missingThis(): never {
  throw new ReferenceError('this is not defined');
}

/**
 * Runs a function body, whose lines are numbered from 0. Unlike `new Function`, this is allowed where
 * code generation is switched off.
 */
export function evaluate<Value>(body: string): Value {
  return vm
    .compileFunction(`'use strict'; ${body}`, [], {
      // A kernel's `import()` resolves from the working directory.
      filename: join(process.cwd(), '[kernel]'),
      lineOffset: -1,
      // Node 20.11 has no such constant.
      importModuleDynamically: vm.constants?.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    })
    .call(NO_THIS);
}

function compile(fn: string, source: string): UserKernel {
  const prelude = HELPERS + [...new Set(source.match(COVERAGE))].map(coverageStub).join('');
  try {
    return evaluate(`${prelude} return (\n${source});`);
  } catch (cause) {
    try {
      // The source of a method is valid only inside an object.
      return evaluate(`${prelude} return Object.values({\n${source} })[0];`);
    } catch {
      throw new SyntaxError(
        `${fn}: the kernel does not compile by itself (${toError(cause).message}); pass it as { module, export }`,
        { cause },
      );
    }
  }
}

function inline(fn: string, source: string): UserKernel {
  const kernel = compile(fn, source);
  return /\bthis\b/.test(source) ? kernel.bind(NO_THIS) : kernel;
}

let hasTsx = false;

/** tsx does not reach workers by itself on every Node, so a TypeScript module brings in its project's copy. */
async function importModule(url: string): Promise<Record<string, unknown>> {
  if (!hasTsx && /^file:.*\.[cm]?tsx?$/.test(url)) {
    try {
      // Only the ESM build of this entry finds its own hooks.
      const api = createRequire(url)
        .resolve('tsx/esm/api')
        .replace(/\.cjs$/, '.mjs');
      (await import(pathToFileURL(api).href)).register();
      createRequire(url)('tsx/cjs');
      hasTsx = true;
    } catch {
      // Node itself, or another loader, may read it. If not, the import says so.
    }
  }
  return import(url);
}

const modules = new Map<string, Record<string, unknown>>();

async function exported(fn: string, url: string, name: string): Promise<UserKernel> {
  const explain = (thrown: unknown): never => {
    const error = toError(thrown);
    const message = `${fn}: the kernel's module ${url} did not load: ${error.message}`;
    throw Object.assign(new Error(message, { cause: error }), 'code' in error && { code: error.code });
  };
  const module = modules.get(url) ?? (await importModule(url).catch(explain));
  modules.set(url, module);
  // Node does not find every name that a CommonJS module exports.
  const kernel = module[name] ?? (module.default as typeof module | undefined)?.[name];
  if (typeof kernel === 'function') return kernel as UserKernel;
  throw new TypeError(
    `${fn}: export '${name}' of ${url} is ${show(kernel)}; name a function among ${show(Object.keys(module))}`,
  );
}

const MAX_CACHED = 256;
const cache = new Map<string, unknown>();

/**
 * What `prepare` makes of the kernel, kept so that later jobs find it optimised. Each `variant` gets
 * its own copy of an inline kernel, which so sees only one kind of array.
 */
export async function loadUserKernel<Prepared>(
  { fn, code }: UserCall,
  variant: string,
  prepare: (kernel: UserKernel) => Prepared,
): Promise<Prepared> {
  const key = `${variant}\n${'source' in code ? code.source : `\0${code.url}\n${code.name}`}`;
  const prepared =
    (cache.get(key) as Prepared | undefined) ??
    prepare('source' in code ? inline(fn, code.source) : await exported(fn, code.url, code.name));
  cache.delete(key);
  cache.set(key, prepared);
  if (cache.size > MAX_CACHED) cache.delete(cache.keys().next().value as string);
  return prepared;
}

/** The name from outside that an inline kernel tripped over, if that is what `error` is. */
function outsideName(code: UserCode, error: Error): string | undefined {
  const name = error instanceof ReferenceError && /^(\S+) is not defined$/.exec(error.message)?.[1];
  if (!name || !('source' in code) || !code.source.includes(name)) return undefined;
  const member = REWRITTEN_IMPORT.test(name) && new RegExp(`${name}\\.([\\w$]+)`).exec(code.source)?.[1];
  return member || name;
}

/** A kernel's error, marked with where the kernel was. */
export function userError({ fn, code }: UserCall, thrown: unknown, where: object): Error {
  let error = toError(thrown);
  const name = outsideName(code, error);
  if (name) {
    error = new ReferenceError(
      `${fn}: the kernel uses '${name}', which is not defined inside it. A kernel runs on another thread: ` +
        'pass values in args, or pass { module, export } to use imports and other functions',
      { cause: error },
    );
  }
  if (!Object.isExtensible(error)) error = reviveError(recordError(error));
  for (const [key, value] of Object.entries(where)) Reflect.set(error, key, value);
  return error;
}
