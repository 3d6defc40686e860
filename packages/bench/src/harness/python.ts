import { type ChildProcessByStdio, spawn, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../../../../scripts/python/environment.js';
import { decode, encode, inFolder } from './exchange.js';
import { hasCpuFlag } from './machine.js';

const SCRIPTS = fileURLToPath(new URL('../../python/', import.meta.url));
const AVX512_KERNELS = /^(SkylakeX|Cooperlake|SapphireRapids)$/i;

export interface PythonModule {
  /** The name to import. */
  readonly module: string;
  readonly label: string;
  /** Its name in scripts/python/requirements.txt. */
  readonly requirement: string;
}

export interface Python {
  readonly program: string;
  readonly env: NodeJS.ProcessEnv;
}

interface Described extends Python {
  /** Of the modules asked for, in order. */
  readonly versions: readonly string[];
  /** What the modules' copies of OpenBLAS run under `env`. */
  readonly blasKernels: readonly string[];
}

function describe({ program, env }: Python, needs: readonly PythonModule[]): Described {
  const args = [join(SCRIPTS, 'describe.py'), ...needs.map(({ module }) => module)];
  const { status, error, stdout, stderr } = spawnSync(program, args, { env, encoding: 'utf8' });
  if (status !== 0) throw error ?? new Error(stderr.trim().split('\n').at(-1));
  return { program, env, ...JSON.parse(stdout) };
}

/** A Python that has all of `needs`, set to use OpenBLAS's best kernel for this processor unless `given` names one. */
export function preparePython(needs: readonly PythonModule[], given: NodeJS.ProcessEnv = {}): Described {
  const requirements = [...needs.map(({ requirement }) => requirement), 'threadpoolctl'];
  // Python has no `resource` module there, by which to learn its peak of memory.
  if (process.platform === 'win32') requirements.push('psutil');
  const program = process.env.BENCH_PYTHON ?? pythonWith(requirements);
  // Inherited OpenBLAS settings can halve a peer's speed.
  const inherited = Object.entries(process.env).filter(([name]) => !/^OPENBLAS_/.test(name));
  // Calls name their folder on standard input, which Windows would read in a legacy code page.
  const env = { ...Object.fromEntries(inherited), PYTHONUTF8: '1', ...given };
  const python = describe({ program, env }, needs);
  // An OpenBLAS older than the processor, as faiss's is, falls back to a narrow kernel.
  const isNarrow =
    !given.OPENBLAS_CORETYPE &&
    hasCpuFlag('avx512bw') &&
    python.blasKernels.some((kernel) => !AVX512_KERNELS.test(kernel));
  return isNarrow ? describe({ program, env: { ...env, OPENBLAS_CORETYPE: 'SkylakeX' } }, needs) : python;
}

/** A running script of packages/bench/python, which stays warm between calls. */
export class Script {
  private readonly process: ChildProcessByStdio<Writable, Readable, null>;
  private readonly ended: Promise<string>;

  constructor(
    private readonly script: string,
    { program, env }: Python,
  ) {
    this.process = spawn(program, [join(SCRIPTS, script)], { env, stdio: ['pipe', 'pipe', 'inherit'] });
    this.ended = new Promise((resolve) => {
      for (const part of [this.process, this.process.stdin])
        part.on('error', ({ message }) => resolve(message));
      this.process.on('exit', (code, signal) => resolve(signal ?? `code ${code}`));
    });
  }

  /** Calls a function with `args` as keywords, after the last call has ended. An exception ends the script. */
  call<Result>(name: string, args: object): Promise<Result> {
    return inFolder(async (folder) => {
      writeFileSync(join(folder, 'args.json'), encode(args, folder));
      await new Promise((resolve, reject) => {
        this.process.stdout.once('data', resolve);
        this.ended.then((how) => reject(new Error(`${name} of ${this.script} ended with ${how}`)));
        this.process.stdin.write(`${JSON.stringify([name, folder])}\n`);
      });
      return decode(readFileSync(join(folder, 'result.json'), 'utf8'));
    });
  }

  async close(): Promise<void> {
    this.process.stdin.end();
    await this.ended;
  }
}
