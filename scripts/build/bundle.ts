import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { writeBrowserEntries } from './node-only.js';
import { filesIn, run, stage } from './stage.js';
import { writeTracedEntries } from './traced.js';

const ENTRY_POINTS = {
  index: 'packages/ndarray/src/index.ts',
  io: 'packages/ndarray/src/io/index.ts',
  workers: 'packages/workers/src/index.ts',
  worker: 'packages/workers/src/worker.ts',
};

/** Makes every module of io reach all of `ndshare`, which so becomes one chunk instead of seven. */
const oneCoreChunk: Plugin = {
  name: 'one-core-chunk',
  setup({ onLoad }): void {
    const core = `import ${JSON.stringify(resolve(ENTRY_POINTS.index))};`;
    onLoad({ filter: /packages.ndarray.src.io.+\.ts$/ }, ({ path }) => ({
      contents: core + readFileSync(path, 'utf8'),
      loader: 'ts',
    }));
  },
};

function sources(): string[] {
  return [
    ...filesIn('packages/ndarray/src'),
    ...filesIn('packages/workers/src'),
    ...filesIn('scripts/build'),
  ];
}

/** Bundles the entry points over shared chunks: a few files load far faster than a hundred. */
export function bundle(): Promise<void> {
  return stage('dist/index.js', sources(), async () => {
    for (const old of readdirSync('dist').filter((file) => file.endsWith('.js'))) rmSync(`dist/${old}`);
    const { metafile } = await build({
      entryPoints: ENTRY_POINTS,
      outdir: 'dist',
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      packages: 'external',
      plugins: [oneCoreChunk],
      // Less to parse on import. Names stay, for stack traces.
      minifyWhitespace: true,
      lineLimit: 120,
      logLevel: 'warning',
      metafile: true,
    });
    writeBrowserEntries(metafile);
    writeTracedEntries();
  });
}

export function emitTypes(): Promise<void> {
  return stage('dist/types', [...sources(), 'tsconfig.build.json'], () => {
    rmSync('dist/types', { recursive: true, force: true });
    return run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']);
  });
}
