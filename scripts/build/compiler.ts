import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { run } from './stage.js';

export interface Compiler {
  /** Its command and version. What another compiler made is made again. */
  readonly identity: string;
  run(args: string[]): Promise<void>;
}

export const compilerCommand = (): string => process.env.CXX || 'c++';

/** The C++ compiler, if it runs. `CXX` is a file's path, or words of the shell as for make: `ccache g++`. */
export function findCompiler(): Compiler | undefined {
  if (process.platform === 'win32') return undefined;
  const command = compilerCommand();
  const [program, ...words] = existsSync(command) ? [command] : ['/bin/sh', '-c', `${command} "$@"`, 'sh'];
  const { status, stdout } = spawnSync(program, [...words, '--version'], { encoding: 'utf8' });
  if (status !== 0) return undefined;
  return { identity: `${command}\n${stdout}`, run: (args) => run(program, [...words, ...args]) };
}
