// Runs tsc on every packages/*/test/**/*.types.ts, against the declarations in dist/.
// Such files are never run: they assert with vitest's `expectTypeOf` and with `@ts-expect-error`.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const folder = join(root, 'build/type-tests');

function typeTests(): string[] {
  return readdirSync(join(root, 'packages'))
    .map((name) => join(root, 'packages', name))
    .filter((pkg) => readdirSync(pkg).includes('test'))
    .flatMap((pkg) =>
      readdirSync(join(pkg, 'test'), { recursive: true, encoding: 'utf8' }).map((f) => join(pkg, 'test', f)),
    )
    .filter((file) => file.endsWith('.types.ts'));
}

function compile(files: string[]): string[] {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const paths = Object.fromEntries(
    Object.keys(exports)
      .filter((entry) => exports[entry].types)
      .map((entry) => [`ndshare${entry.slice(1)}`, [join(root, exports[entry].types)]]),
  );
  const compilerOptions = { noEmit: true, noUnusedLocals: false, paths };
  const config = { extends: join(root, 'tsconfig.base.json'), compilerOptions, files };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, '-p', folder, '--pretty', 'false'], {
    cwd: root,
    encoding: 'utf8',
  });
  return `${stdout}${stderr}`.split(/\n(?=\S)/).filter(Boolean);
}

test('the type tests compile against the built package', () => {
  // One deliberate error shows that tsc ran, and that the package's types are not `any`.
  const control = join(folder, 'control.ts');
  mkdirSync(folder, { recursive: true });
  writeFileSync(control, "import { array } from 'ndshare';\nconst dtype: 'int8' = array([1]).dtype;\n");
  const files = typeTests();
  expect(files).not.toEqual([]);
  expect(compile([control, ...files])).toEqual([expect.stringMatching(/control\.ts\(2,7\): error TS2322/)]);
});
