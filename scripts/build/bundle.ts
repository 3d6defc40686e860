import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { writeBrowserEntries } from './node-only.js';
import { filesIn, LOCK, run, stage, write } from './stage.js';
import { writeTracedEntries } from './traced.js';

const ENTRY_POINTS = {
  index: 'packages/ndarray/src/index.ts',
  io: 'packages/ndarray/src/io/index.ts',
  workers: 'packages/workers/src/index.ts',
  worker: 'packages/workers/src/worker.ts',
  distributed: 'packages/distributed/src/index.ts',
  'ndshare-worker': 'packages/distributed/src/worker/main.ts',
};

const FOR_NODE = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
} as const satisfies BuildOptions;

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

/** The files that decide how sources are compiled. */
function tools(): string[] {
  return [...filesIn('scripts/build'), LOCK, 'package.json', 'tsconfig.json', 'tsconfig.base.json'];
}

function sources(): string[] {
  return [
    ...['ndarray', 'workers', 'distributed'].flatMap((name) => filesIn(`packages/${name}/src`)),
    ...tools(),
  ];
}

/** Piscina would `require` the ES module, and Node aborts the whole process if a thread is stopped during that. */
const WORKER_LOADER = "module.exports = import('./worker.js').then((worker) => worker.default);\n";

function bundledFiles(): string[] {
  return readdirSync('dist')
    .filter((file) => /\.c?js$/.test(file))
    .map((file) => join('dist', file))
    .sort();
}

/** Bundles the entry points over shared chunks: a few files load far faster than a hundred. */
export function bundle(): Promise<void> {
  const make = async (): Promise<void> => {
    for (const old of bundledFiles()) rmSync(old);
    const { metafile } = await build({
      ...FOR_NODE,
      entryPoints: ENTRY_POINTS,
      outdir: 'dist',
      splitting: true,
      plugins: [oneCoreChunk],
      // Less to parse on import. Names stay, for stack traces.
      minifyWhitespace: true,
      lineLimit: 120,
      metafile: true,
    });
    write('dist/worker.cjs', WORKER_LOADER);
    writeBrowserEntries(metafile);
    writeTracedEntries();
  };
  return stage('dist/index.js', sources(), make, '', bundledFiles);
}

/** The program of `npm start`, as JavaScript: a TypeScript loader would slow its start, and each worker's. */
export function bundleExample(): Promise<void> {
  const outfile = 'build/kmeans.js';
  return stage(outfile, [...filesIn('examples'), ...tools()], () =>
    build({ ...FOR_NODE, entryPoints: ['examples/kmeans.ts'], outfile }),
  );
}

export function emitTypes(): Promise<void> {
  const folder = 'dist/types';
  const make = (): Promise<void> => {
    rmSync(folder, { recursive: true, force: true });
    return run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']);
  };
  return stage(folder, [...sources(), 'tsconfig.build.json'], make, '', () => filesIn(folder));
}
