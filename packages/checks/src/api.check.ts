import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ENTRIES } from './package.js';
import { readSurface } from './surface.js';

const surface = readSurface(ENTRIES);

test('the public API is that of the snapshot; if the change is meant, run `npm run api:update`', async () => {
  await expect(surface.text).toMatchFileSnapshot('../public-api.txt');
});

test('every export and public method has a doc comment', () => {
  expect(surface.undocumented).toEqual([]);
});

test('the reader sees members, unexported types and missing comments, and nothing private', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ndshare-api-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'index.d.ts');
  const source = [
    'interface Options { depth?: 1 | 2 }',
    'interface Unused { other: string }',
    '/** A box. */',
    'export declare class Box { private secret: Unused; open(options: Options): void }',
    'export declare const size: number;',
    'export {};',
  ];
  writeFileSync(file, source.join('\n'));
  const { text, undocumented } = readSurface([['box', file]]);
  expect(undocumented).toEqual(['box: Box.open', 'box: size']);
  expect(text).toMatch(/open\(options: Options\).*const size: number.*depth\?: 1 \| 2/s);
  expect(text).not.toMatch(/secret|Unused|A box/);
});
