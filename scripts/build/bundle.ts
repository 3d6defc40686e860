import { readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { writeBrowserEntries } from './node-only.js';
import { filesIn, run, stage } from './stage.js';

const ENTRY_POINTS = {
  index: 'packages/ndarray/src/index.ts',
  io: 'packages/ndarray/src/io/index.ts',
  workers: 'packages/workers/src/index.ts',
  worker: 'packages/workers/src/worker.ts',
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
      logLevel: 'warning',
      metafile: true,
    });
    writeBrowserEntries(metafile);
  });
}

export function emitTypes(): Promise<void> {
  return stage('dist/types', [...sources(), 'tsconfig.build.json'], () => {
    rmSync('dist/types', { recursive: true, force: true });
    return run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']);
  });
}
