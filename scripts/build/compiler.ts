import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { run } from './stage.js';
import { featureFlags, linkFlags, type Target } from './targets.js';

export interface Compiler {
  /** Its command and version. What another compiler made is made again. */
  readonly identity: string;
  readonly target: Target;
  /** What allows the features of an instruction set in targets.ts. */
  compileFlags(features: readonly string[]): string[];
  readonly linkFlags: readonly string[];
  run(args: readonly string[]): Promise<void>;
}

const isWindows = process.platform === 'win32';

/** Windows has no default, since the `c++` found there is MinGW's GCC, which misaligns AVX vectors on the stack. */
export const compilerCommand = (): string => process.env.CXX || (isWindows ? 'CXX is not set' : 'c++');

/** The words of a command such as `"my tools/zig" c++`, where there is no POSIX shell to find them. */
function wordsOf(command: string): string[] {
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The C++ compiler for this machine, if it runs. `CXX` is a file's path, or several words as for make. */
export function findCompiler(): Compiler | undefined {
  if (isWindows && !process.env.CXX) return undefined;
  const command = compilerCommand();
  const inShell = isWindows ? wordsOf(command) : ['/bin/sh', '-c', `${command} "$@"`, 'sh'];
  const [program, ...words] = existsSync(command) ? [command] : inShell;
  const { status, stdout } = spawnSync(program, [...words, '--version'], { encoding: 'utf8' });
  if (status !== 0) return undefined;
  const target = { platform: process.platform, arch: process.arch };
  return {
    identity: `${command}\n${stdout}`,
    target,
    compileFlags: (features) => featureFlags(target.arch, features),
    linkFlags: linkFlags(target),
    run: (args) => run(program, [...words, ...args]),
  };
}
