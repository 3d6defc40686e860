import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { backend } from 'ndshare';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { MANIFEST } from './package.js';
import { Project } from './project.js';

const OLDEST_NODE = `${MANIFEST.engines.node.replace('>=', '')}.0`;
const PNPM = /pnpm@[\d.]+/.exec(MANIFEST.scripts.setup)?.[0] as string;
const BEST = backend().name;

const project = new Project();
const tool = (name: string): string => join(import.meta.dirname, '../node_modules/.bin', name);
const pinned = (name: string): string => `${name}@${MANIFEST.devDependencies[name]}`;
let tarball: string;

beforeAll(async () => {
  tarball = await project.pack();
  await project.install(['--ignore-scripts', tarball, ...['tsx', 'vitest', 'typescript'].map(pinned)]);
});
afterAll(() => project.remove());

describe.each([OLDEST_NODE, '20', '22', '24'])('Node %s, installed with scripts off', (version) => {
  let node: string;
  beforeAll(async () => {
    node = await project.run('npx', [
      '--yes',
      '--prefer-offline',
      `node@${version}`,
      '-p',
      'process.execPath',
    ]);
    expect(`${await project.run(node, ['--version'])}.`).toContain(`v${version}.`);
  });

  test('runs with no compiler or other program on the path', async () => {
    expect(await project.run(node, ['main.js'], { PATH: '' })).toBe(BEST);
  });

  // Piscina needs either that or `require` of an ES module, which came with Node 20.19.
  test.skipIf(version === OLDEST_NODE).each([BEST, 'wasm'])(
    'runs on %s with code generation from strings disallowed',
    async (name) => {
      const args = ['--disallow-code-generation-from-strings', 'main.js'];
      expect(await project.run(node, args, { NDSHARE_BACKEND: name })).toBe(name);
    },
  );

  test('runs from tsx', async () => {
    expect(await project.run(node, ['node_modules/.bin/tsx', 'main.ts'])).toBe(BEST);
  });

  test.each(['ndshare', 'ndshare/io', 'ndshare/workers'])('importing %s starts no thread', async (entry) => {
    expect(await project.run(node, ['import.js', entry])).toBe('0');
  });
});

test('runs under pnpm', async () => {
  const other = new Project();
  onTestFinished(() => other.remove());
  await other.run('npx', ['--yes', '--prefer-offline', PNPM, 'add', '--ignore-scripts', tarball]);
  expect(await other.run('node', ['main.js'])).toBe(BEST);
});

test.each(['forks', 'threads'])("runs in vitest's %s", async (pool) => {
  const source = [
    "import { expect, test } from 'vitest';",
    "import { useAll } from './all.ts';",
    `test('ndshare', async () => expect((await useAll()).name).toBe('${BEST}'), 60_000);`,
  ];
  project.write('user.test.ts', source.join('\n'));
  const args = ['node_modules/.bin/vitest', 'run', `--pool=${pool}`, '--reporter=json'];
  expect(await project.run('node', args)).toContain('"numPassedTests":1,');
});

describe('in an esbuild bundle', () => {
  function bundle(format: 'esm' | 'cjs', external: string[]): string {
    const outfile = project.path(`bundle.${format === 'esm' ? 'mjs' : 'cjs'}`);
    const entryPoints = [project.path('main.ts')];
    buildSync({
      entryPoints,
      outfile,
      bundle: true,
      minify: true,
      platform: 'node',
      format,
      external,
      logLevel: 'error',
    });
    return outfile;
  }

  test('keeps its back end when it is external', async () => {
    expect(await project.run('node', [bundle('esm', ['ndshare'])])).toBe(BEST);
  });

  test.each(['esm', 'cjs'] as const)('runs on wasm when bundled to %s beside its package', async (format) => {
    expect(await project.run('node', [bundle(format, [])])).toBe('wasm');
  });

  test('says what to keep external when the bundle is alone', async () => {
    const alone = new Project();
    onTestFinished(() => alone.remove());
    cpSync(bundle('esm', []), alone.path('bundle.mjs'));
    await expect(alone.run('node', ['bundle.mjs'])).rejects.toThrow(
      /\n\w*Error: .*keep the package ndshare external/,
    );
  });
});

test.each([
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
])(
  'its types compile strictly as %s with %s resolution, without those of Node',
  async (module, moduleResolution) => {
    const compilerOptions = {
      module,
      moduleResolution,
      target: 'es2022',
      strict: true,
      noEmit: true,
      types: [],
    };
    project.write('tsconfig.json', JSON.stringify({ compilerOptions, files: ['main.ts'] }));
    expect(await project.run('node', ['node_modules/.bin/tsc'])).toBe('');
  },
);

test('publint is clean', async () => {
  expect(await project.run(tool('publint'), ['--strict', tarball])).toContain('All good');
});

test('arethetypeswrong is clean', async () => {
  expect(await project.run(tool('attw'), ['--profile', 'esm-only', tarball])).toContain('ndshare/workers');
});
