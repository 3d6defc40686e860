import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { CONSTANTS } from './constants.js';
import { VECTOR_MATH } from './generate.js';
import { filesIn, GENERATED, LOCK, stage, write } from './stage.js';

const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--use',
  'abort=',
  '--path',
  'build',
];

/** The modules that are also built as <name>-relaxed, for engines with relaxed SIMD. */
const RELAXED = ['distance'];

/** Answers each list of arguments with what went wrong, if anything. */
const COMPILER = `const { parentPort } = require('node:worker_threads');
  parentPort.on('message', async (args) => {
    const { error, stderr } = await (await import('assemblyscript/asc')).main(args);
    parentPort.postMessage(error && error.message + '\\n' + stderr);
  });`;

/** One thread compiles all modules, since the compiler takes longer to load and warm up than to compile one. */
let compiler: Worker | undefined;

async function compile(args: string[]): Promise<void> {
  compiler ??= new Worker(COMPILER, { eval: true, execArgv: [] });
  compiler.ref();
  compiler.postMessage(args);
  const [failure] = await once(compiler, 'message');
  compiler.unref();
  if (failure) throw new Error(`asc ${args.join(' ')}: ${failure}`);
}

async function embed(name: string, entry: string, inputs: string[], flags: string[]): Promise<void> {
  const binary = `build/wasm/${name}.wasm`;
  await stage(binary, inputs, () => compile([entry, '-o', binary, ...flags]), flags.join(' '));
  const base64 = readFileSync(binary).toString('base64');
  write(join(GENERATED, `wasm-${name}.ts`), `export const binary: string = '${base64}';\n`);
}

/** Compiles each assembly/<name>/index.ts, and embeds it as generated/wasm-<name>.ts. */
export async function compileWasm(): Promise<void> {
  for (const entry of filesIn('packages/ndarray/assembly').filter((path) => basename(path) === 'index.ts')) {
    const name = basename(dirname(entry));
    const constants = filesIn(CONSTANTS).filter((file) => [name, 'dtype'].includes(basename(file, '.ts')));
    const generated = name === 'stream' ? [`${VECTOR_MATH}.ts`] : [];
    const inputs = [...filesIn(dirname(entry)), ...constants, ...generated, LOCK];
    await embed(name, entry, inputs, FLAGS);
    if (RELAXED.includes(name))
      await embed(`${name}-relaxed`, entry, inputs, [...FLAGS, '--enable', 'relaxed-simd']);
  }
}
