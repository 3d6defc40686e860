// Each bundle is built in one project and run in another, as when it is deployed.
import { cpSync, renameSync, rmSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { backend } from 'ndshare';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PEERS, REPORT, writeSamples } from './peers.js';
import { Project } from './project.js';
import { pinned } from './tools.js';

const BEST = backend().name;
const [built, installed, bare] = [new Project(), new Project(), new Project()];

beforeAll(async () => {
  const tarball = await built.pack();
  await built.install([
    '--ignore-scripts',
    tarball,
    ...['webpack', 'webpack-cli', '@vercel/nft'].map(pinned),
  ]);
  await installed.install(['--ignore-scripts', tarball]);
  for (const project of [installed, bare]) await writeSamples(project);
});
afterAll(() => {
  for (const project of [built, installed, bare]) project.remove();
});

/** Moves the folder out/ to `target` and runs a file of it, with the packages that built it out of reach. */
async function deploy(target: Project, file: string): Promise<string> {
  const [modules, away] = [built.path('node_modules'), built.path('away')];
  rmSync(target.path('out'), { recursive: true, force: true });
  renameSync(built.path('out'), target.path('out'));
  renameSync(modules, away);
  // Node's report of a crash starts with the line of source, which is the whole bundle.
  const args = ['--unhandled-rejections=warn-with-error-code', `out/${file}`];
  return target.run('node', args).finally(() => renameSync(away, modules));
}

/** Makes out/<file> from the program of that name, such as main.cjs from main.js. Throws if the build fails. */
type Bundler = (file: string, external?: boolean) => unknown;

const programOf = (file: string): string => built.path(file.replace(/\.[cm]js$/, '.js'));

const esbuild: Bundler = (file, external) =>
  buildSync({
    entryPoints: [programOf(file)],
    outfile: built.path(`out/${file}`),
    bundle: true,
    minify: true,
    platform: 'node',
    format: file.endsWith('.mjs') ? 'esm' : 'cjs',
    // h5wasm needs `import.meta`, which esbuild's CommonJS lacks.
    external: external ? ['ndshare'] : file.endsWith('.cjs') ? ['h5wasm'] : [],
    logLevel: 'error',
  });

const webpack: Bundler = async (file, external) => {
  const module = file.endsWith('.mjs');
  const config = {
    mode: 'production',
    target: 'node',
    entry: programOf(file),
    experiments: { outputModule: module },
    output: { path: built.path('out'), filename: file, module },
    externalsType: module ? 'module' : 'commonjs',
    externals: external ? ['ndshare', 'ndshare/io', 'ndshare/workers'] : [],
  };
  built.write('webpack.config.js', `export default ${JSON.stringify(config)};`);
  // It may warn of absent peers, and of nothing else.
  const printed = await built.run('node', [built.tool('webpack')]);
  expect(printed.match(/^WARNING.*\n(?!Module not found.*'(h5wasm|hyparquet)).*/gm)).toBeNull();
};

/** Copies to out/ the files that @vercel/nft finds for a program. */
async function trace(file: string): Promise<void> {
  const script = `require('@vercel/nft').nodeFileTrace(['${file}']).then((r) => console.log([...r.fileList].join()))`;
  for (const found of (await built.run('node', ['-e', script])).split(','))
    cpSync(built.path(found), built.path(`out/${found}`));
}

const BUNDLERS = Object.entries({ esbuild, webpack });

describe.each(BUNDLERS)('a bundle by %s', (_, bundle) => {
  test.each(['main.mjs', 'main.cjs'])('keeps its back end as %s when ndshare is external', async (file) => {
    await bundle(file, true);
    expect(await deploy(installed, file)).toBe(BEST);
  });

  test.each(['main.mjs', 'main.cjs'])('runs on wasm as %s beside the package', async (file) => {
    await bundle(file);
    expect(await deploy(installed, file)).toBe('wasm');
  });

  test('says what to keep external when it is alone', async () => {
    await bundle('main.cjs');
    await expect(deploy(bare, 'main.cjs')).rejects.toThrow(/Error: .*keep the package ndshare external/);
  });
});

test.each([
  ['all entries', "import './main.js';"],
  ['ndshare alone', "import { backend } from 'ndshare'; console.log(backend().name);"],
])('the files that nft traces for %s run on the best back end', async (_, source) => {
  built.write('traced.js', source);
  await trace('traced.js');
  expect(await deploy(bare, 'traced.js')).toBe(BEST);
});

describe.each(Object.entries(REPORT))('with the optional peers %s', (state, report) => {
  beforeAll(async () => {
    if (state === 'absent') return;
    for (const project of [built, installed]) await project.install(['--ignore-scripts', ...PEERS]);
  });

  test.each(BUNDLERS)('a bundle by %s builds and runs', async (_, bundle) => {
    for (const file of ['optional.mjs', 'optional.cjs']) {
      await bundle(file);
      expect.soft(await deploy(installed, file), file).toBe(report);
    }
  });

  test('the files that nft traces run', async () => {
    await trace('optional.js');
    expect(await deploy(bare, 'optional.js')).toBe(report);
  });
});
