// Zig's Clang, as the one cross compiler. It brings the C library's headers and stubs for every platform.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { Addons } from '../build/addons.js';
import type { Compiler } from '../build/compiler.js';
import { run } from '../build/stage.js';
import { featureFlags, linkFlags, type Target } from '../build/targets.js';
import { pythonWith } from '../python/environment.js';

export interface CrossTarget extends Target {
  /** Zig's name, with the oldest glibc or macOS that the addon loads on. */
  readonly triple: string;
}

/** A Linux addon calls only functions that musl has too, and musl's loader answers to glibc's library names. */
export const TARGETS: readonly CrossTarget[] = [
  { platform: 'linux', arch: 'x64', triple: 'x86_64-linux-gnu.2.17' },
  { platform: 'linux', arch: 'arm64', triple: 'aarch64-linux-gnu.2.17' },
  { platform: 'win32', arch: 'x64', triple: 'x86_64-windows-gnu' },
  { platform: 'darwin', arch: 'arm64', triple: 'aarch64-macos.11.0' },
  { platform: 'darwin', arch: 'x64', triple: 'x86_64-macos.11.0' },
];

/** Where the addons of all platforms are put. */
export const RELEASE_ADDONS = 'build/release/native';

function findZig(): string {
  const where = 'import os, ziglang; print(os.path.join(os.path.dirname(ziglang.__file__), "zig"))';
  process.env.ZIG_GLOBAL_CACHE_DIR ??= resolve('out/cache/zig');
  return execFileSync(pythonWith(['ziglang']), ['-c', where], { encoding: 'utf8' }).trim();
}

function crossCompiler(target: CrossTarget): Compiler {
  const zig = findZig();
  // A stack protector would tie the arm64 addon to glibc's loader, and a frame pointer takes a register.
  const flags = ['-target', target.triple, '-g0', '-fno-stack-protector', '-fomit-frame-pointer'];
  const allowing = (features: readonly string[]): string[] =>
    target.arch === 'arm64'
      ? [`-mcpu=${['generic', ...features].join('+')}`]
      : featureFlags(target.arch, features);
  return {
    identity: execFileSync(zig, ['version'], { encoding: 'utf8' }),
    target,
    compileFlags: (features) => ['c++', ...flags, ...allowing(features)],
    // The addon takes only headers from the C++ library, and `cc` does not link that.
    linkFlags: ['cc', ...flags, '-O2', ...linkFlags(target), '-s'],
    run: (args) => run(zig, [...args]),
  };
}

export const objectsOf = ({ triple }: CrossTarget): string => `build/release/${triple}`;

export function crossAddons(target: CrossTarget): Addons {
  return new Addons(crossCompiler(target), objectsOf(target), RELEASE_ADDONS);
}
