import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

// Stopping a thread while it requires an ES module aborts Node. WATCH prints the extension of what it requires.
const PROGRAM = `
  import { createPool } from 'ndshare/workers';
  const pool = createPool({ workers: 1 });
  await pool.forRange(1, () => {});
  await pool.close();`;
const WATCH = `
  import { writeSync } from 'node:fs';
  import Module from 'node:module';
  const { require } = Module.prototype;
  Module.prototype.require = function (name) {
    if (/dist.worker\\./.test(name)) writeSync(1, name.slice(name.lastIndexOf('.')));
    return require.call(this, name);
  };`;

test('a worker never requires an ES module, so it can be stopped while it starts', async () => {
  const flags = ['--import', `data:text/javascript,${encodeURIComponent(WATCH)}`, '--input-type=module'];
  const cwd = resolve(import.meta.dirname, '../../..');
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, '-e', PROGRAM], { cwd });
  expect(stdout).toBe('.cjs');
});
