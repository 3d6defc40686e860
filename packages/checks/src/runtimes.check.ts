import { join } from 'node:path';
import { backend } from 'ndshare';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { PNPM } from '../../../scripts/build/install.js';
import { nodeOfVersion } from '../../../scripts/nodes.js';
import { MANIFEST } from './package.js';
import { Project } from './project.js';
import { pinned, programOf } from './tools.js';

const OLDEST_NODE = `${MANIFEST.engines.node.replace('>=', '')}.0`;
const BEST = backend().name;

const project = new Project();
const ownTool = (name: string): string => programOf(join(import.meta.dirname, '..'), name);
let tarball: string;

beforeAll(async () => {
  tarball = await project.pack();
  await project.install(['--ignore-scripts', tarball, ...['tsx', 'vitest', 'typescript'].map(pinned)]);
});
afterAll(() => project.remove());

describe.each([OLDEST_NODE, '20', '22', '24', '26'])('Node %s, installed with scripts off', (version) => {
  let node: string;
  beforeAll(async () => {
    node = await nodeOfVersion(version);
  });

  test('runs with no compiler or other program on the path', async () => {
    expect(await project.run(node, ['main.js'], { PATH: '' })).toBe(BEST);
  });

  test.each([BEST, 'wasm'])('runs on %s with code generation from strings disallowed', async (name) => {
    const args = ['--disallow-code-generation-from-strings', 'main.js'];
    expect(await project.run(node, args, { NDSHARE_BACKEND: name })).toBe(name);
  });

  test('runs from tsx', async () => {
    expect(await project.run(node, [project.tool('tsx'), 'main.ts'])).toBe(BEST);
  });

  test.each(['ndshare', 'ndshare/io', 'ndshare/workers'])('importing %s starts no thread', async (entry) => {
    expect(await project.run(node, ['import.js', entry])).toBe('0');
  });
});

test.each(['20.19.0', '22.12.0', '24', '26'])('Node %s loads it with require()', async (version) => {
  expect(await project.run(await nodeOfVersion(version), ['require.cjs'])).toBe('6 true');
});

test.each(['20.18.3', '22.11.0'])('Node %s is too old for require()', async (version) => {
  await expect(project.run(await nodeOfVersion(version), ['require.cjs'])).rejects.toThrow('ERR_REQUIRE_ESM');
});

// Marking on the main thread is what leads V8 to take short-lived garbage for long-lived.
test.each(['24', '26'])('Node %s frees dropped arrays while it marks a heap', async (version) => {
  const growth = await project.run(await nodeOfVersion(version), ['--no-concurrent-marking', 'churn.js']);
  expect(Number(growth)).toBeLessThan(600);
});

describe.each(['24', '26'])('Node %s with --permission', (version) => {
  async function run(file: string, ...allowed: string[]): Promise<string> {
    const files = [`--allow-fs-read=${project.folder}`, `--allow-fs-write=${project.folder}`];
    return project.run(await nodeOfVersion(version), ['--permission', ...files, ...allowed, file]);
  }

  test('saves when writes are allowed', async () => {
    expect(await run('save.js')).toBe('saved');
  });

  test('runs the pool on wasm when workers are allowed, and on the addon when that is too', async () => {
    expect(await run('main.js', '--allow-worker')).toBe('wasm');
    expect(await run('main.js', '--allow-worker', '--allow-addons')).toBe(BEST);
  });
});

test.each([
  ['bun', ['--no-install']],
  ['deno', ['run', '--allow-read', '--allow-write', '--allow-env', '--allow-ffi']],
])('runs under %s', async (name, args) => {
  const other = new Project();
  onTestFinished(() => other.remove());
  await other.install([tarball, pinned(name)]);
  // Bun's program is the binary, which is so named on every system. Deno's is a script that starts one.
  const file = other.tool(name);
  const [program, ...script] = file.endsWith('.exe') ? [file] : ['node', file];
  expect(await other.run(program, [...script, ...args, 'main.js'], { DENO_DIR: other.path('.deno') })).toBe(
    BEST,
  );
});

test('runs under pnpm', async () => {
  const other = new Project();
  onTestFinished(() => other.remove());
  await other.run('npx', [...PNPM, 'add', '--ignore-scripts', tarball]);
  expect(await other.run('node', ['main.js'])).toBe(BEST);
});

test.each(['forks', 'threads'])("runs in vitest's %s", async (pool) => {
  const source = [
    "import { expect, test } from 'vitest';",
    "import { useAll } from './all.ts';",
    `test('ndshare', async () => expect((await useAll()).name).toBe('${BEST}'), 60_000);`,
  ];
  project.write('user.test.ts', source.join('\n'));
  const args = [project.tool('vitest'), 'run', `--pool=${pool}`, '--reporter=json'];
  expect(await project.run('node', args)).toContain('"numPassedTests":1,');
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
    expect(await project.run('node', [project.tool('typescript')])).toBe('');
  },
);

test('publint is clean', async () => {
  expect(await project.run('node', [ownTool('publint'), '--strict', tarball])).toContain('All good');
});

test('arethetypeswrong is clean', async () => {
  expect(
    await project.run('node', [ownTool('@arethetypeswrong/cli'), '--profile', 'esm-only', tarball]),
  ).toContain('ndshare/workers');
});
