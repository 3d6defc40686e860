import type { Browser } from 'playwright-core';
import { build, createLogger, createServer, type InlineConfig, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from './chromium.js';
import { Project } from './project.js';

const ISOLATED = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const policy = (sources: string): Record<string, string> => ({
  'Content-Security-Policy': `script-src ${sources}`,
});
const WASM_ALLOWED = policy("'self' 'wasm-unsafe-eval'");

const project = new Project();
const warnings: string[] = [];
const config: InlineConfig = {
  root: project.folder,
  configFile: false,
  customLogger: { ...createLogger('error'), warn: (message) => warnings.push(message) },
};
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
  await project.install(['--ignore-scripts', await project.pack()]);
  project.write('index.html', '<!doctype html><body><script type="module" src="/page.ts"></script></body>');
  await build(config);
});
afterAll(async () => {
  await browser?.close();
  project.remove();
});

/** Serves the page with these headers, and gives what it reports. */
async function visit(mode: string, headers: Record<string, string>): Promise<unknown> {
  const options = { host: '127.0.0.1', port: 0, headers };
  const server =
    mode === 'built'
      ? await preview({ ...config, preview: options })
      : await (await createServer({ ...config, server: options })).listen();
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => server.close()));
  const crash = new Promise<never>((_, reject) => page.on('pageerror', reject));
  const report = page.goto(server.resolvedUrls?.local[0] as string).then(() => page.innerText('pre'));
  return JSON.parse(await Promise.race([report, crash]));
}

test('Vite builds the page without meeting a module of Node', () => {
  expect(warnings.filter((warning) => /externalized|node:/.test(warning))).toEqual([]);
});

describe.each(['built', 'development'])("a %s page without 'unsafe-eval'", (mode) => {
  test.each([
    ['SharedArrayBuffer', { ...ISOLATED, ...WASM_ALLOWED }],
    ['ArrayBuffer', WASM_ALLOWED],
  ])('runs on wasm and %s, and says that the pool and files are for Node', async (buffer, headers) => {
    expect(await visit(mode, headers)).toMatchObject({
      backend: { name: 'wasm' },
      buffer,
      pool: expect.stringContaining('createPool: ndshare/workers is for Node'),
      file: expect.stringContaining('loadNpy: ndshare/io is for Node'),
      evaluated: expect.stringContaining('EvalError'),
    });
  });

  test('runs on js when the policy forbids wasm too, and says why', async () => {
    expect(await visit(mode, policy("'self'"))).toMatchObject({
      backend: { name: 'js', reason: expect.stringMatching(/wasm did not load.*Content Security Policy/i) },
    });
  });
});
