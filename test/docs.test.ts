// Every ts or js block of the README and the docs is a whole program: it compiles, and runs in an empty folder.
// One that uses a fleet gets a Redis and a worker of its own, and the shards that the docs make.
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hasRedis, startRedis, startWorker, stopAll } from '../scripts/local-fleet.js';

const root = resolve(import.meta.dirname, '..');
// Inside the repository, where `ndshare` resolves to the built package by its own name.
const folder = join(root, 'build/doc-tests');
const FENCED = /^( *)(`{3,})(\w*)[^\n]*\n([\s\S]*?)^\1\2\s*$/gm;
const EXTENSIONS = { ts: 'ts', typescript: 'ts', js: 'js', javascript: 'js' };

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
];
const blocks = pages
  .filter((page) => page.endsWith('.md') && existsSync(join(root, page)))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8');
    return [...text.matchAll(FENCED)]
      .filter((match) => match[3] in EXTENSIONS)
      .map(({ 3: language, 4: code, index }) => {
        const line = text.slice(0, index).split('\n').length;
        const file = `${page.replace(/\W/g, '-')}-${line}.${EXTENSIONS[language]}`;
        // Padded, so that errors give the page's own line numbers.
        return { place: `${page}:${line}`, file, code: '\n'.repeat(line) + code };
      });
  });

beforeAll(() => {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
});

test('the blocks compile', () => {
  // One deliberate error shows that tsc ran.
  const control = { file: 'control.ts', code: "import { zeros } from 'ndshare';\nzeros('3');\n" };
  const sources = [control, ...blocks];
  for (const { file, code } of sources) writeFileSync(join(folder, file), code);
  const compilerOptions = { noEmit: true, allowJs: true, noUnusedLocals: false, noUnusedParameters: false };
  const config = {
    extends: '../../tsconfig.base.json',
    compilerOptions,
    files: sources.map(({ file }) => file),
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(stdout.trim().split(/\n(?=\S)/)).toEqual([expect.stringMatching(/^control\.ts\(2,/)]);
});

async function run(code: string, cwd: string, file: string) {
  writeFileSync(file, transformSync(code, { loader: 'ts', target: 'node20' }).code);
  const { stderr } = await promisify(execFile)(process.execPath, [file], { cwd, timeout: 50_000 });
  expect(stderr).not.toMatch(/Warning:/);
}

const usesFleet = ({ code }) => code.includes('ndshare/distributed');

test.concurrent.each(blocks.filter((block) => !usesFleet(block)))(
  '$place runs and exits',
  async ({ file, code }) => {
    const cwd = join(folder, `run-${file}`);
    mkdirSync(cwd);
    await run(code, cwd, `${cwd}.mjs`);
  },
);

afterAll(stopAll);

test.runIf(hasRedis("the docs' examples of a fleet"))(
  'the blocks that use a fleet run and exit',
  async () => {
    const cwd = join(folder, 'run-fleet');
    mkdirSync(cwd);
    await run(blocks.find(({ code }) => code.includes('// make-shards.mjs')).code, cwd, `${cwd}.mjs`);
    const { url } = await startRedis();
    await startWorker(url, join(cwd, 'shards'));
    for (const { file, code } of blocks.filter(usesFleet))
      await run(code.replace(/rediss?:\/\/[^'"`\s]*/g, url), cwd, `${cwd}-${file}.mjs`);
  },
);
