import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { addonFile } from '../../packages/ndarray/src/kernels/native/addon.js';
import { filesIn, run, stage } from './stage.js';

const COMPILER = process.env.CXX ?? 'c++';

// Contraction into fused multiply-adds is off: it would change the bits of exact results.
const FLAGS = [
  ...['-std=c++17', '-O3', '-fPIC', '-ffp-contract=off', '-fno-math-errno', '-fno-exceptions', '-fno-rtti'],
  ...['-fvisibility=hidden', '-Wall', '-Wextra', '-DNAPI_VERSION=8'],
  '-Inode_modules/node-api-headers/include',
];
const LINK = process.platform === 'darwin' ? ['-shared', '-undefined', 'dynamic_lookup'] : ['-shared', '-s'];

const AVX2 = ['-mavx2', '-mfma', '-mbmi', '-mbmi2'];
const AVX512 = [...AVX2, '-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'];
const ISAS: Record<string, string[]> =
  process.arch === 'x64'
    ? { portable: [], avx2: AVX2, avx512: AVX512, avx512vnni: [...AVX512, '-mavx512vnni'] }
    : { portable: [] };

async function compileAddon(isa: string): Promise<void> {
  const files = filesIn('packages/ndarray/native');
  const headers = files.filter((file) => file.endsWith('.h'));
  const flags = [...FLAGS, ...ISAS[isa]];
  const objects: string[] = [];
  for (const source of files.filter((file) => file.endsWith('.cc'))) {
    const object = `build/native/${isa}/${basename(source, '.cc')}.o`;
    const compile = (): Promise<void> => run(COMPILER, [...flags, '-c', source, '-o', object]);
    await stage(object, [source, ...headers], compile, flags.join(' '));
    objects.push(object);
  }
  const addon = addonFile('dist/native', isa);
  await stage(addon, objects, () => run(COMPILER, [...LINK, ...objects, '-o', addon]));
}

/** Builds one addon for each instruction set. Outside CI, a build that fails leaves wasm to serve. */
export async function compileNative(): Promise<void> {
  if (process.platform === 'win32' || spawnSync(COMPILER, ['--version']).status !== 0) {
    console.error(`ndshare: no C++ compiler (${COMPILER}), so the native back end is left out.`);
    return;
  }
  const queue = Object.keys(ISAS);
  const lanes = Array.from({ length: availableParallelism() }, async (): Promise<void> => {
    for (let isa = queue.shift(); isa; isa = queue.shift()) await compileAddon(isa);
  });
  const failure = (await Promise.allSettled(lanes)).find((lane) => lane.status === 'rejected');
  if (!failure) return;
  rmSync('dist/native', { recursive: true, force: true });
  if (process.env.CI) throw failure.reason;
  console.error(`ndshare: the native back end did not compile and is left out.\n${failure.reason}`);
}
