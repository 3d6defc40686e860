// Loading the package installs the methods of NDArray and registers the tasks. A bundler that trusts
// `sideEffects` in package.json must keep both.
import { mkdirSync, symlinkSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from './package.js';
import { Project } from './project.js';

const project = new Project();
mkdirSync(project.path('node_modules'));
symlinkSync(ROOT, project.path('node_modules/ndshare'), 'junction');
afterAll(() => project.remove());

function bundle(contents: string): string {
  const stdin = { contents, resolveDir: project.folder };
  const options = {
    bundle: true,
    write: false,
    platform: 'node',
    format: 'esm',
    logLevel: 'silent',
  } as const;
  return buildSync({ stdin, ...options }).outputFiles[0].text;
}

test('importing ndshare for its effects alone keeps them', () => {
  expect(bundle("import 'ndshare'")).toMatch(/installMethods\(\{ matmul/);
  expect(bundle("import 'ndshare'")).toContain('defineTask("');
});

test.each([
  ['ndshare', "import { ones } from 'ndshare'; const a = ones([3])"],
  [
    'ndshare/io',
    "import { loadNpy, saveNpy } from 'ndshare/io'; await saveNpy('a.npy', [1, 1, 1]); const a = await loadNpy('a.npy')",
  ],
  [
    'ndshare/workers',
    "import { createPool } from 'ndshare/workers'; const a = await createPool().mapIndexed([0, 0, 0], () => 1)",
  ],
])('arrays have their methods in a tree-shaken bundle of %s alone', async (_, program) => {
  project.write(
    'bundle.mjs',
    bundle(`${program}; console.log(String(a.add(1).ravel().dot(a.argsort()) + a.sum()))`),
  );
  expect(await project.run(process.execPath, ['bundle.mjs'])).toBe('9');
});
