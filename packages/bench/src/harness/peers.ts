import { readFileSync } from 'node:fs';
import { callPython, findPython, type Python } from './python.js';

export interface PythonModule {
  /** The name to import. */
  readonly module: string;
  readonly label: string;
  /** How to install it. */
  readonly install: string;
}

const pythonModule = (module: string, label: string, pip: string): PythonModule => ({
  module,
  label,
  install: `\`pip install ${pip}\` or \`apt install python3-${module} libopenblas0-pthread\``,
});

export const NUMPY: PythonModule = pythonModule('numpy', 'NumPy', 'numpy');
export const SCIPY: PythonModule = pythonModule('scipy', 'SciPy', 'scipy');
export const SKLEARN: PythonModule = pythonModule('sklearn', 'scikit-learn', 'scikit-learn');
export const FAISS: PythonModule = pythonModule('faiss', 'faiss', 'faiss-cpu');

export interface PythonOptions {
  readonly needs: readonly PythonModule[];
  /** The limit for OpenMP and BLAS. */
  readonly threads: number;
  readonly env?: Readonly<Record<string, string>>;
}

const pythons = new Map<string, Python | undefined>();

/** Runs other libraries, and keeps their versions and absences for the report. */
export class Peers {
  readonly versions = new Set<string>();
  readonly missing = new Set<string>();

  /** `enabled` is false under --no-peers. */
  constructor(readonly enabled: boolean) {}

  /**
   * Calls the function `name` of packages/bench/python/`script` with `args` as keywords. NDArrays and
   * typed arrays anywhere in them arrive as NumPy arrays, and those in the result come back as NDArrays.
   * Gives `undefined` if the peer is missing or peers are off.
   */
  async python<Result>(
    script: string,
    name: string,
    args: object,
    { needs, threads, env }: PythonOptions,
  ): Promise<Result | undefined> {
    const python = this.enabled ? this.find(needs) : undefined;
    return python && callPython<Result>(python, { script, name, args, threads, env });
  }

  /** Notes the version of an npm package of the bench, and says whether to run it. */
  npm(name: string): boolean {
    const manifest = new URL(`../../node_modules/${name}/package.json`, import.meta.url);
    if (this.enabled) this.versions.add(`${name} ${JSON.parse(readFileSync(manifest, 'utf8')).version}`);
    return this.enabled;
  }

  private find(needs: readonly PythonModule[]): Python | undefined {
    const modules = needs.map(({ module }) => module);
    const key = modules.join();
    if (!pythons.has(key)) pythons.set(key, findPython(modules));
    const python = pythons.get(key);
    needs.forEach(({ label, install }, index) => {
      const kernel = python?.blasKernel ? ` (OpenBLAS kernel ${python.blasKernel})` : '';
      if (python) this.versions.add(`${label} ${python.versions[index]}${kernel}`);
      else this.missing.add(`${label} was not found. Install it with ${install}.`);
    });
    return python;
  }
}
