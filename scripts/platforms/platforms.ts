// The platforms, and how to start Node on each.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { muslLoader, muslNode, npmNode } from './downloads.js';

export interface Platform {
  readonly about: string;
  /** The instruction set that an emulated processor must get. Without it, the processor is this machine's. */
  readonly emulates?: string;
  /** On which of its instruction sets the kernel tests run. */
  readonly tests: 'every' | 'best' | 'none';
  /** The command that starts its Node, which is fetched if need be. Throws if it cannot run here. */
  command(): string[];
}

const ARM64_ROOT = '/usr/aarch64-linux-gnu';

/** Returns `file`, a path or a program's name, or throws with the Debian packages that provide it. */
function need(file: string, packages: string): string {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('it needs a Linux x64 machine; here, check only the platform host');
  }
  const folders = file.startsWith('/') ? [''] : (process.env.PATH ?? '').split(delimiter);
  if (folders.some((folder) => existsSync(join(folder, file)))) return file;
  throw new Error(`${file} is missing; on Debian, apt-get install ${packages}`);
}

function arm64(cpu: string): string[] {
  const packages = 'qemu-user libc6-arm64-cross libstdc++6-arm64-cross';
  const qemu = need('qemu-aarch64', packages);
  need(`${ARM64_ROOT}/lib/libstdc++.so.6`, packages);
  return [qemu, '-cpu', cpu, '-L', ARM64_ROOT, npmNode('linux-arm64')];
}

function musl(machine: 'x86_64' | 'aarch64'): string[] {
  need('apt-get', 'apt');
  return [muslLoader(machine), muslNode(machine)];
}

function wine(): string[] {
  const program = need('wine', 'wine wine64');
  // Without Mono and Gecko, which Wine would offer to download.
  const inPrefix = (folder: string): string[] => [
    `WINEPREFIX=${folder}`,
    'WINEDEBUG=-all',
    'WINEDLLOVERRIDES=mscoree,mshtml=',
    program,
  ];
  // A prefix links to the home folder and to the root, so it is kept where no tool that walks the clone meets it.
  const prefix = join(homedir(), '.cache/ndshare/wine');
  mkdirSync(prefix, { recursive: true });
  execFileSync('env', [...inPrefix(prefix), 'winecfg', '-v', 'win10'], { stdio: 'ignore' });
  return ['env', ...inPrefix(prefix), npmNode('win-x64')];
}

const x64 = (cpu: string): string[] => [need('qemu-x86_64', 'qemu-user'), '-cpu', cpu, process.execPath];

/** Slowest first, so that two at a time end together. */
export const PLATFORMS: Record<string, Platform> = {
  'arm64-portable': {
    about: 'Linux arm64 under qemu, Cortex-A72: no dot products',
    emulates: 'portable',
    tests: 'best',
    command: () => arm64('cortex-a72'),
  },
  'arm64-dotprod': {
    about: 'Linux arm64 under qemu, Neoverse N1: dot products',
    emulates: 'dotprod',
    tests: 'best',
    command: () => arm64('neoverse-n1'),
  },
  'arm64-i8mm': {
    about: 'Linux arm64 under qemu, with 8-bit matrix products',
    emulates: 'i8mm',
    tests: 'best',
    // Pointer authentication and SVE are slow to emulate, and the addon uses neither.
    command: () => arm64('max,pauth=off,sve=off'),
  },
  host: { about: "this machine's own Node", tests: 'every', command: () => [process.execPath] },
  windows: { about: 'Windows x64 under Wine', tests: 'best', command: wine },
  musl: { about: 'Linux x64 with musl', tests: 'best', command: () => musl('x86_64') },
  'musl-arm64': {
    about: 'Linux arm64 with musl under qemu, Neoverse N1',
    emulates: 'dotprod',
    tests: 'none',
    command: () => [need('qemu-aarch64', 'qemu-user'), '-cpu', 'neoverse-n1', ...musl('aarch64')],
  },
  haswell: {
    about: 'Linux x64 under qemu: AVX2, but no AVX-512 or VNNI',
    emulates: 'avx2',
    tests: 'none',
    command: () => x64('Haswell'),
  },
  nehalem: {
    about: 'Linux x64 under qemu: no AVX',
    emulates: 'portable',
    tests: 'none',
    command: () => x64('Nehalem'),
  },
};
