import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { filesIn, write } from './stage.js';

export const CONSTANTS = 'build/constants';

/** Writes the numbers of each src/kernels/constants/<family>.ts for C++ and AssemblyScript, under the same names. */
export async function generateConstants(): Promise<void> {
  for (const file of filesIn('packages/ndarray/src/kernels/constants')) {
    const entries = Object.entries<number>(await import(pathToFileURL(file).href));
    const lines = (line: (name: string, whole: boolean) => string): string =>
      entries
        .map(([name, n]) => `${line(name, n === (n | 0))} = ${n === (n | 0) ? n : n.toExponential()};\n`)
        .join('');
    const family = `${CONSTANTS}/${basename(file, '.ts')}`;
    write(
      `${family}.h`,
      `#pragma once\n${lines((name, whole) => `constexpr ${whole ? 'int' : 'double'} ${name}`)}`,
    );
    write(
      `${family}.ts`,
      lines((name, whole) => `export const ${name}: ${whole ? 'i32' : 'f64'}`),
    );
  }
}
