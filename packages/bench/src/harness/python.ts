import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode, encode } from './exchange.js';
import { hasCpuFlag } from './machine.js';

const SCRIPTS = fileURLToPath(new URL('../../python/', import.meta.url));
const PROGRAMS = [process.env.BENCH_PYTHON ?? 'python3', '/usr/bin/python3'];
const AVX512_KERNELS = /^(SkylakeX|Cooperlake|SapphireRapids)$/i;
const PRINT_VERSIONS =
  'import importlib, sys; print(*(importlib.import_module(m).__version__ for m in sys.argv[1:]))';

export interface Python {
  readonly program: string;
  /** Of the modules asked for, in order. */
  readonly versions: readonly string[];
  /** The OpenBLAS kernel that runs under `env`, if the modules use OpenBLAS. */
  readonly blasKernel?: string;
  readonly env: NodeJS.ProcessEnv;
}

function probe(program: string, modules: readonly string[], env: NodeJS.ProcessEnv): Python | undefined {
  const { status, stdout, stderr } = spawnSync(program, ['-c', PRINT_VERSIONS, ...modules], {
    env: { ...env, OPENBLAS_VERBOSE: '2' },
    encoding: 'utf8',
  });
  if (status !== 0) return undefined;
  const blasKernel = /^Core: (\w+)/m.exec(stderr)?.[1];
  return { program, versions: stdout.trim().split(' '), blasKernel, env };
}

/** The first Python that has all of `modules`, set to use OpenBLAS's best kernel for this processor. */
export function findPython(modules: readonly string[]): Python | undefined {
  // Inherited OpenBLAS settings can halve a peer's speed.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^OPENBLAS_/.test(name)));
  for (const program of PROGRAMS) {
    const python = probe(program, modules, env);
    if (!python) continue;
    // An OpenBLAS older than the processor falls back to a narrow kernel.
    const isNarrow = python.blasKernel && !AVX512_KERNELS.test(python.blasKernel) && hasCpuFlag('avx512bw');
    return isNarrow ? probe(program, modules, { ...env, OPENBLAS_CORETYPE: 'SkylakeX' }) : python;
  }
  return undefined;
}

export interface PythonCall {
  readonly script: string;
  readonly name: string;
  readonly args: object;
  readonly threads: number;
  readonly env?: Readonly<Record<string, string>>;
}

export function callPython<Result>(python: Python, { script, name, args, threads, env }: PythonCall): Result {
  const folder = mkdtempSync(join(tmpdir(), 'ndshare-bench-'));
  const limits = ['OMP', 'OPENBLAS', 'MKL', 'NUMBA'].map((prefix) => [`${prefix}_NUM_THREADS`, `${threads}`]);
  try {
    writeFileSync(join(folder, 'args.json'), encode(args, folder));
    execFileSync(python.program, [join(SCRIPTS, script), name, folder], {
      env: { ...python.env, ...Object.fromEntries(limits), ...env },
      stdio: 'inherit',
    });
    return decode(readFileSync(join(folder, 'result.json'), 'utf8'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
