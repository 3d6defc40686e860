// The built package, as the compiler sees it.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';

export const ROOT: string = resolve(import.meta.dirname, '../../..');

interface Manifest {
  readonly exports: Record<string, { types?: string }>;
  readonly engines: { node: string };
  readonly devDependencies: Record<string, string>;
}

export const MANIFEST: Manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Each entry's name, and its declaration file. */
export const ENTRIES: readonly (readonly [string, string])[] = Object.entries(MANIFEST.exports).flatMap(
  ([path, { types }]) => (types ? [[`ndshare${path.slice(1)}`, join(ROOT, types)] as const] : []),
);

export function declarationProgram(files: readonly string[]): ts.Program {
  const { NodeNext } = ts.ModuleKind;
  return ts.createProgram(files, {
    module: NodeNext,
    target: ts.ScriptTarget.ES2022,
    strict: true,
    types: [],
  });
}
