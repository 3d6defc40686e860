import { readFileSync } from 'node:fs';
import { type Python, type PythonModule, preparePython, Script } from './python.js';

export type { PythonModule };

export const NUMPY: PythonModule = { module: 'numpy', label: 'NumPy', requirement: 'numpy' };
export const SCIPY: PythonModule = { module: 'scipy', label: 'SciPy', requirement: 'scipy' };
export const SKLEARN: PythonModule = {
  module: 'sklearn',
  label: 'scikit-learn',
  requirement: 'scikit-learn',
};

export interface PythonOptions {
  readonly needs: readonly PythonModule[];
  /** The limit for OpenMP and BLAS. */
  readonly threads: number;
  readonly env?: Readonly<Record<string, string>>;
  /** Keep the process for the suite's later calls with the same options. */
  readonly keep?: boolean;
}

/** Runs other libraries, and keeps their versions and absences for the report. */
export class Peers {
  readonly versions = new Set<string>();
  readonly blasKernels = new Set<string>();
  readonly missing = new Set<string>();
  private readonly pythons = new Map<string, Python | undefined>();
  private readonly kept = new Map<string, Script>();

  /** `enabled` is false under --no-peers. */
  constructor(readonly enabled: boolean) {}

  /**
   * Calls the function `name` of packages/bench/python/`script` with `args` as keywords. NDArrays and
   * typed arrays anywhere in them arrive as NumPy arrays, and those in the result come back as NDArrays.
   * Gives `undefined` if the peer cannot be installed or peers are off.
   */
  async python<Result>(
    script: string,
    name: string,
    args: object,
    options: PythonOptions,
  ): Promise<Result | undefined> {
    const python = this.enabled ? this.find(options) : undefined;
    if (!python) return undefined;
    const limits = ['OMP', 'OPENBLAS', 'MKL'].map((prefix) => [
      `${prefix}_NUM_THREADS`,
      `${options.threads}`,
    ]);
    const env = { ...python.env, ...Object.fromEntries(limits) };
    const key = JSON.stringify([script, options]);
    const running = this.kept.get(key) ?? new Script(script, { ...python, env });
    this.kept.delete(key);
    const result = await running.call<Result>(name, args);
    if (options.keep) this.kept.set(key, running);
    else await running.close();
    return result;
  }

  /** Notes the version of an npm package of the bench, and says whether to run it. */
  npm(name: string): boolean {
    const manifest = new URL(`../../node_modules/${name}/package.json`, import.meta.url);
    if (this.enabled) this.versions.add(`${name} ${JSON.parse(readFileSync(manifest, 'utf8')).version}`);
    return this.enabled;
  }

  async close(): Promise<void> {
    await Promise.all([...this.kept.values()].map((script) => script.close()));
    this.kept.clear();
  }

  private find({ needs, env }: PythonOptions): Python | undefined {
    const name = needs.map(({ label }) => label).join(' with ');
    const key = JSON.stringify([name, env]);
    if (this.pythons.has(key)) return this.pythons.get(key);
    try {
      const python = preparePython(needs, env);
      for (const [index, { label }] of needs.entries())
        this.versions.add(`${label} ${python.versions[index]}`);
      for (const kernel of python.blasKernels) this.blasKernels.add(kernel);
      this.pythons.set(key, python);
    } catch (error) {
      this.missing.add(`${name} was left out: ${(error as Error).message}`);
      this.pythons.set(key, undefined);
    }
    return this.pythons.get(key);
  }
}
