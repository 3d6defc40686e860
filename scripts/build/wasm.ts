import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CONSTANTS } from './constants.js';
import { filesIn, GENERATED, run, stage, write } from './stage.js';

const ASC = 'node_modules/assemblyscript/bin/asc.js';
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

/** Compiles each assembly/<name>/index.ts, and embeds it as generated/wasm-<name>.ts. */
export async function compileWasm(): Promise<void> {
  for (const entry of filesIn('packages/ndarray/assembly').filter((path) => basename(path) === 'index.ts')) {
    const name = basename(dirname(entry));
    const binary = `build/wasm/${name}.wasm`;
    const compile = (): Promise<void> => run(process.execPath, [ASC, entry, '-o', binary, ...FLAGS]);
    const constants = filesIn(CONSTANTS).filter((file) => [name, 'dtype'].includes(basename(file, '.ts')));
    await stage(binary, [...filesIn(dirname(entry)), ...constants], compile, FLAGS.join(' '));
    const base64 = readFileSync(binary).toString('base64');
    write(join(GENERATED, `wasm-${name}.ts`), `export const binary: string = '${base64}';\n`);
  }
}
