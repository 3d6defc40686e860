// What setup skips and what it does again, in a small tree whose npx only logs its calls and writes empty packages.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { install } from '../scripts/build/install.js';
import { filesIn, stage, write } from '../scripts/build/stage.js';
import { withoutShell } from '../scripts/npm.js';

const NPX = `const fs = require('node:fs');
const rootOnly = process.argv.includes('--filter');
fs.appendFileSync('calls', rootOnly ? 'root' : 'all');
for (const folder of ['node_modules/.pnpm', 'node_modules/tool', ...(rootOnly ? [] : ['packages/a/node_modules/peer'])]) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(folder + '/package.json', '{}');
}
fs.writeFileSync('node_modules/.modules.yaml', '');
fs.copyFileSync('pnpm-lock.yaml', 'node_modules/.pnpm/lock.yaml');
process.exitCode = fs.existsSync('offline') ? 1 : 0;`;

const home = process.cwd();
const remove = (path) => fs.rmSync(path, { recursive: true });
const change = (path) => fs.appendFileSync(path, ' ');

beforeEach(() => process.chdir(fs.mkdtempSync(join(tmpdir(), 'ndshare setup & '))));
afterEach(() => {
  const folder = process.cwd();
  process.chdir(home);
  remove(folder);
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('the install', () => {
  beforeEach(() => {
    write('package.json', JSON.stringify({ devDependencies: { tool: '1' } }));
    write('packages/a/package.json', JSON.stringify({ dependencies: { peer: '1' } }));
    for (const file of ['pnpm-lock.yaml', 'pnpm-workspace.yaml', 'packages/stray']) write(file, '');
    write('npm/npx-cli.js', NPX);
    vi.stubEnv('npm_execpath', resolve('npm/npm-cli.js'));
    vi.spyOn(console, 'error').mockImplementation(() => {});
  });

  /** What each in turn had pnpm install. */
  async function installs(...scopes) {
    const calls = [];
    for (const scope of scopes) {
      write('calls', '');
      await install(scope === 'root');
      calls.push(fs.readFileSync('calls', 'utf8'));
    }
    return calls;
  }

  test('of the root does not pass for the whole', async () => {
    expect(await installs('root', 'root', 'all', 'all')).toEqual(['root', '', 'all', '']);
  });

  test('of the whole serves the root', async () => {
    expect(await installs('all', 'root')).toEqual(['all', '']);
  });

  test.each([
    ['pnpm-lock.yaml', change],
    ['pnpm-workspace.yaml', change],
    ['package.json', change],
    ['packages/a/package.json', change],
    ['node_modules/.pnpm/lock.yaml', change],
    ['node_modules', remove],
    ['node_modules/tool', remove],
  ])('notices what became of %s', async (path, disturb) => {
    await installs('root', 'all');
    disturb(path);
    expect(await installs('root', 'root')).toEqual(['root', '']);
  });

  test('notices that a project of the workspace has lost its packages', async () => {
    await installs('all');
    remove('packages/a/node_modules');
    expect(await installs('all', 'all')).toEqual(['all', '']);
  });

  test('is tried again after it fails', async () => {
    write('offline', '');
    await expect(install(false)).rejects.toThrow('could not be installed');
    remove('offline');
    expect(await installs('all')).toEqual(['all']);
  });
});

describe('a stage', () => {
  /** Whether it ran. */
  async function build(settings = '-O3', finish = () => {}) {
    const make = vi.fn(async () => {
      for (const name of ['index', 'chunk']) write(`dist/${name}`, name);
      finish();
    });
    await stage('dist/index', filesIn('src'), make, settings, () => filesIn('dist'));
    return make.mock.calls.length > 0;
  }

  beforeEach(async () => {
    for (const name of ['a', 'b']) write(`src/${name}`, name);
    await build();
  });

  test('is skipped when a source is only touched', async () => {
    fs.utimesSync('src/a', 0, 0);
    expect(await build()).toBe(false);
  });

  test.each([
    ['a changed source', () => change('src/a')],
    ['a new source', () => write('src/deep/c', '')],
    ['a renamed source', () => fs.renameSync('src/b', 'src/c')],
    ['a removed source', () => remove('src/b')],
    ['a removed folder of products', () => remove('dist')],
    ['a removed product', () => remove('dist/chunk')],
    ['a changed product', () => change('dist/chunk')],
    ['removed stamps', () => remove('build')],
    ['a build with other settings', () => build('-O0')],
    ['a build that failed half way', () => expect(build('-O0', () => JSON.parse('{'))).rejects.toThrow()],
  ])('runs once more after %s', async (_, disturb) => {
    await disturb();
    expect([await build(), await build()]).toEqual([true, false]);
  });
});

test('npm is found beside its batch file when another package manager is running', () => {
  const script = resolve('nodejs/node_modules/npm/bin/npm-cli.js');
  write(script, '');
  vi.stubEnv('npm_execpath', resolve('pnpm/pnpm.cjs'));
  vi.stubEnv('PATH', [resolve('other'), resolve('nodejs')].join(delimiter));
  expect(withoutShell('npm', ['a & b'])).toEqual([process.execPath, [script, 'a & b']]);
  expect(withoutShell('git', ['status'])).toEqual(['git', ['status']]);
});
