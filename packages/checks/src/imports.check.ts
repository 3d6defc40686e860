import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { violations } from './layers.js';
import { ROOT } from './package.js';

test('imports point one way', () => {
  const packages = join(ROOT, 'packages');
  const paths = ['ndarray/src', 'workers/src', 'bench/src'].flatMap((folder) =>
    readdirSync(join(packages, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
  );
  expect(paths).toContain('ndarray/src/core/ndarray.ts');
  expect(
    violations(new Map(paths.map((path) => [path, readFileSync(join(packages, path), 'utf8')]))),
  ).toEqual([]);
});

test.each<[string, Record<string, string>]>([
  ['core imports no other area', { 'core/a.ts': "import type { B } from '../kernels/b.js'" }],
  ['kernels import only core', { 'kernels/js/a.ts': "export * from '../../sparse/b.js'" }],
  ['ndarray knows no threads', { 'io/a.ts': "import '../../../workers/src/pool.js'" }],
  ['must load in a browser', { 'cluster/a.ts': "await import('node:fs')" }],
  [
    'must load in a browser',
    { 'cluster/a.ts': "import '../generated/b.js'", 'generated/b.ts': "import '../io/c.js'" },
  ],
  ['a cycle', { 'ops/a/a.ts': "import '../b/b.js'", 'ops/b/b.ts': "import '../a/c.js'" }],
])('a broken rule is found: %s', (reason, files) => {
  const sources = new Map(Object.entries(files).map(([path, text]) => [`ndarray/src/${path}`, text]));
  expect(violations(sources)).toEqual([expect.stringContaining(reason)]);
});
