// Compiles and links one platform's addons, with any compiler.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { inParallel } from '../../packages/ndarray/src/io/parallel.js';
import { addonFile } from '../../packages/ndarray/src/kernels/native/addon.js';
import type { Compiler } from './compiler.js';
import { CONSTANTS } from './constants.js';
import { filesIn, pendingStage, stage } from './stage.js';
import { type Isa, isasOf } from './targets.js';

// Contraction into fused multiply-adds is off: it would change the bits of exact results.
const FLAGS = [
  ...['-std=c++17', '-O3', '-ffp-contract=off', '-fno-math-errno', '-fno-exceptions', '-fno-rtti'],
  ...['-fvisibility=hidden', '-Wall', '-Wextra', '-Werror=switch', '-DNAPI_VERSION=8'],
  ...['-Inode_modules/node-api-headers/include', `-I${dirname(CONSTANTS)}`],
];

const NATIVE = 'packages/ndarray/native';
const DOTS = join(NATIVE, 'simd/dots.h');

/** The addon that only asks the processor what it runs, and all that it takes. */
export const PROBE = 'probe';
const PROBE_SOURCES = ['binding.cc', 'system.cc'].map((name) => join(NATIVE, name));

/** A file and the headers that it includes. */
function withHeaders(file: string): string[] {
  const found = new Set([file]);
  for (const next of found) {
    for (const [, name] of readFileSync(next, 'utf8').matchAll(/#include "(.+)"/g))
      found.add(join(dirname(/^(constants|generated)\//.test(name) ? CONSTANTS : next), name));
  }
  return [...found];
}

interface Unit {
  readonly object: string;
  readonly isa: string;
  /** The source, and then its headers. */
  readonly inputs: string[];
}

/** An addon is named for its instruction set, or is the PROBE. */
export class Addons {
  private readonly isas: Record<string, Isa>;
  private readonly flags: string[];

  constructor(
    private readonly compiler: Compiler,
    private readonly objects: string,
    private readonly folder: string,
  ) {
    this.isas = isasOf(compiler.target);
    this.flags = compiler.target.platform === 'win32' ? FLAGS : [...FLAGS, '-fPIC'];
  }

  file(name: string): string {
    return addonFile(this.folder, name, this.compiler.target);
  }

  /** The compilations that are due for some addons, since a source, a flag or the compiler has changed. */
  pending(names: readonly string[]): (() => Promise<void>)[] {
    const units = new Map(names.flatMap((name) => this.units(name)).map((unit) => [unit.object, unit]));
    return [...units.values()].flatMap(({ object, isa, inputs }) => {
      const flags = [...this.compiler.compileFlags(this.isas[isa].features), ...this.flags];
      const make = (): Promise<void> => this.compiler.run([...flags, '-c', inputs[0], '-o', object]);
      return pendingStage(object, inputs, make, [this.compiler.identity, ...flags].join(' ')) ?? [];
    });
  }

  /** Compiles what is due, one file on each core at a time, and links. With a `label` it reports its progress. */
  async build(names: readonly string[], label?: string): Promise<void> {
    const queue = this.pending(names);
    const total = queue.length;
    if (label && total > 0)
      console.error(`ndshare: compiling ${label} for ${names.join(', ')} (${total} files, once).`);
    const counting = label && process.stderr.isTTY;
    await inParallel(total, availableParallelism(), (i) => {
      if (counting) process.stderr.write(`\r${i + 1} of ${total}`);
      return queue[i]();
    }).finally(() => counting && process.stderr.write('\r\x1b[K'));
    for (const name of names) {
      const [addon, objects] = [this.file(name), this.units(name).map(({ object }) => object)];
      const { identity, linkFlags, run } = this.compiler;
      const make = (): Promise<void> => run([...linkFlags, ...objects, '-o', addon]);
      await stage(addon, objects, make, [identity, ...linkFlags].join(' '));
    }
  }

  private units(name: string): Unit[] {
    const sources = name === PROBE ? PROBE_SOURCES : filesIn(NATIVE).filter((file) => file.endsWith('.cc'));
    return sources.map((source) => {
      const inputs = withHeaders(source);
      const own = PROBE_SOURCES.includes(source) ? 'portable' : name;
      const isa = inputs.includes(DOTS) ? own : (this.isas[own].base ?? own);
      return { object: `${this.objects}/${isa}/${basename(source, '.cc')}.o`, isa, inputs };
    });
  }
}
