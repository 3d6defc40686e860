import { readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { inParallel } from '../../packages/ndarray/src/io/parallel.js';
import { addonFile, supportedIsas } from '../../packages/ndarray/src/kernels/native/addon.js';
import { type Compiler, compilerCommand, findCompiler } from './compiler.js';
import { CONSTANTS } from './constants.js';
import { filesIn, pendingStage, stage } from './stage.js';

// Contraction into fused multiply-adds is off: it would change the bits of exact results.
const FLAGS = [
  ...['-std=c++17', '-O3', '-fPIC', '-ffp-contract=off', '-fno-math-errno', '-fno-exceptions', '-fno-rtti'],
  ...['-fvisibility=hidden', '-Wall', '-Wextra', '-Werror=switch', '-DNAPI_VERSION=8'],
  ...['-Inode_modules/node-api-headers/include', `-I${dirname(CONSTANTS)}`],
];
const LINK = process.platform === 'darwin' ? ['-shared', '-undefined', 'dynamic_lookup'] : ['-shared', '-s'];

const AVX2 = ['-mavx2', '-mfma', '-mbmi', '-mbmi2'];
const AVX512 = [...AVX2, '-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'];
const ISAS: Record<string, string[]> =
  process.arch === 'x64'
    ? { portable: [], avx2: AVX2, avx512: AVX512, avx512vnni: [...AVX512, '-mavx512vnni'] }
    : { portable: [] };

const NATIVE = 'packages/ndarray/native';
const ADDONS = 'dist/native';
/** All that it takes to ask the processor what it runs. */
const PROBE_SOURCES = ['binding.cc', 'system.cc'].map((name) => join(NATIVE, name));

const objectFile = (isa: string, source: string): string =>
  `build/native/${isa}/${basename(source, '.cc')}.o`;

/** A file and the headers that it includes. */
function withHeaders(file: string): string[] {
  const names = [...readFileSync(file, 'utf8').matchAll(/#include "(.+)"/g)].map(([, name]) => name);
  const paths = names.map((name) => join(dirname(name.startsWith('constants/') ? CONSTANTS : file), name));
  return [file, ...paths.flatMap(withHeaders)];
}

/** The compilations that are due, since a source, a flag or the compiler has changed. */
function pendingObjects(compiler: Compiler, isa: string, sources: string[]): (() => Promise<void>)[] {
  const flags = [...FLAGS, ...ISAS[isa]];
  return sources.flatMap((source) => {
    const object = objectFile(isa, source);
    const make = (): Promise<void> => compiler.run([...flags, '-c', source, '-o', object]);
    return pendingStage(object, withHeaders(source), make, [compiler.identity, ...flags].join(' ')) ?? [];
  });
}

/** Compiles what is due, one file on each core at a time. */
async function compile(
  compiler: Compiler,
  isas: string[],
  sources: string[],
  announce: boolean,
): Promise<void> {
  const queue = isas.flatMap((isa) => pendingObjects(compiler, isa, sources));
  const total = queue.length;
  if (announce && total > 0)
    console.error(`ndshare: compiling the native back end for ${isas.join(', ')} (${total} files, once).`);
  const counting = announce && process.stderr.isTTY;
  await inParallel(total, availableParallelism(), (i) => {
    if (counting) process.stderr.write(`\r${i + 1} of ${total}`);
    return queue[i]();
  }).finally(() => counting && process.stderr.write('\r\x1b[K'));
}

function link(compiler: Compiler, name: string, isa: string, sources: string[]): Promise<void> {
  const addon = addonFile(ADDONS, name);
  const objects = sources.map((source) => objectFile(isa, source));
  return stage(addon, objects, () => compiler.run([...LINK, ...objects, '-o', addon]), compiler.identity);
}

/**
 * Builds an addon for each instruction set, or only for the best one of this processor.
 * Outside CI, a build that fails leaves wasm to serve.
 */
export async function compileNative(thisProcessor: boolean): Promise<void> {
  const compiler = findCompiler();
  if (!compiler) {
    console.error(`ndshare: no C++ compiler (${compilerCommand()}), so the native back end is left out.`);
    return;
  }
  try {
    await compile(compiler, ['portable'], PROBE_SOURCES, false);
    await link(compiler, 'probe', 'portable', PROBE_SOURCES);
    const isas = thisProcessor ? supportedIsas(ADDONS).slice(0, 1) : Object.keys(ISAS);
    const sources = filesIn(NATIVE).filter((file) => file.endsWith('.cc'));
    await compile(compiler, isas, sources, true);
    for (const isa of isas) await link(compiler, isa, isa, sources);
    // An addon of older sources must not serve as the next one down.
    for (const isa of Object.keys(ISAS).filter((other) => !isas.includes(other)))
      if (pendingObjects(compiler, isa, sources).length > 0) rmSync(addonFile(ADDONS, isa), { force: true });
  } catch (error) {
    rmSync(ADDONS, { recursive: true, force: true });
    if (process.env.CI) throw error;
    console.error(`ndshare: the native back end did not compile and is left out.\n${error}`);
  }
}
