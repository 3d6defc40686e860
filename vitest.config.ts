import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { builtIsas } from './scripts/build/native.js';

const dist = (file: string): string => fileURLToPath(new URL(`dist/${file}`, import.meta.url));
const KERNEL_TESTS = 'packages/*/test/**/*.kernel.test.ts';
/** Those that reach wasm's codes. */
const CODE_TESTS = 'packages/ndarray/test/*/{dots,filter,widths,knn,assign,seeding,skipping}.kernel.test.ts';

function project(
  name: string,
  include: string,
  exclude: string[],
  env: Record<string, string>,
  execArgv: string[] = [],
): TestProjectInlineConfiguration {
  return { extends: true, test: { name, include: [include], exclude, env, execArgv } };
}

/** The build of the distance module that this Node would not load by itself. */
function otherWasmBuild(): TestProjectInlineConfiguration {
  const [name, RELAXED_SIMD, flag] =
    Number.parseInt(process.versions.node, 10) < 21
      ? ['wasm-relaxed', 'on', '--experimental-wasm-relaxed-simd']
      : ['wasm-plain', 'off', '--import=data:text/javascript,WebAssembly.validate=()=>false'];
  return project(name, CODE_TESTS, [], { NDSHARE_BACKEND: 'wasm', RELAXED_SIMD }, [flag]);
}

// Tests load the built package as users do. Files named *.kernel.test.ts run once for each
// back end and for each instruction set of this processor.
export default defineConfig({
  resolve: {
    alias: [
      { find: /^ndshare$/, replacement: dist('index.js') },
      { find: /^ndshare\/(io|workers|distributed)$/, replacement: dist('$1.js') },
    ],
  },
  test: {
    testTimeout: 120_000,
    maxWorkers: availableParallelism(),
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    projects: [
      project('main', '{packages/*/test,test}/**/*.test.ts', [KERNEL_TESTS], {}),
      project('js', KERNEL_TESTS, [], { NDSHARE_BACKEND: 'js' }),
      project('wasm', KERNEL_TESTS, [], { NDSHARE_BACKEND: 'wasm' }),
      otherWasmBuild(),
      ...builtIsas(dist('native')).map((isa, rank) =>
        // The pool is the same on every instruction set, so it is tested on the best alone.
        project(isa, KERNEL_TESTS, rank > 0 ? ['packages/workers/**'] : [], {
          NDSHARE_BACKEND: 'native',
          NDSHARE_ISA: isa,
        }),
      ),
    ],
  },
});
