import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fileCycles, violations } from './layers.js';
import { ROOT } from './package.js';

const packages = join(ROOT, 'packages');
const paths = ['ndarray/src', 'workers/src', 'distributed/src', 'bench/src'].flatMap((folder) =>
  readdirSync(join(packages, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);
const ours = new Map(paths.map((path) => [path, readFileSync(join(packages, path), 'utf8')]));

test('imports point one way', () => {
  expect(paths).toContain('ndarray/src/core/ndarray.ts');
  expect(violations(ours)).toEqual([]);
});

test('no files import each other in a cycle', () => {
  expect(fileCycles(ours)).toEqual([]);
});

test('a cycle between files is found, also one of types', () => {
  const sources = new Map([
    ['a.ts', "import './b.js'; import './c.js'"],
    ['b.ts', "export * from './c.js'"],
    ['c.ts', ''],
  ]);
  expect(fileCycles(sources)).toEqual([]);
  sources.set('c.ts', "import type { A } from './a.js'");
  expect(fileCycles(sources)).toEqual(['a.ts → b.ts → c.ts → a.ts']);
});

test.each(['core/plan', 'index', 'generated/cast'])('the pool may not import %s', (file) => {
  const text = `import '../../ndarray/src/internal.js'; import type {} from '../../ndarray/src/${file}.js'`;
  expect(violations(new Map([['workers/src/a.ts', text]]))).toEqual([
    expect.stringContaining('only internal.ts'),
  ]);
});

test.each<[string, Record<string, string>]>([
  ['core imports no other area', { 'core/a.ts': "import type { B } from '../kernels/b.js'" }],
  ['kernels import only core', { 'kernels/js/a.ts': "export * from '../../sparse/b.js'" }],
  ['ndarray knows no threads', { 'io/a.ts': "import '../../../workers/src/pool.js'" }],
  ['know no queues', { 'sharded/a.ts': "import '../../../distributed/src/jobs.js'" }],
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
