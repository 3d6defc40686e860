import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { folder, scratch } from './scratch.js';

test('without the optional peers a bundle builds, and each error gives the command to install one', () => {
  const root = join(import.meta.dirname, '../../../..');
  const installed = join(folder, 'node_modules/ndshare');
  cpSync(join(root, 'package.json'), join(installed, 'package.json'));
  cpSync(join(root, 'dist'), join(installed, 'dist'), {
    recursive: true,
    filter: (path) => !/dist.(types|native)$/.test(path),
  });
  const main = scratch(
    `import { loadHdf5, loadParquet } from 'ndshare/io';
     for (const load of [loadHdf5, loadParquet]) await load(import.meta.url).catch((error) => console.log(error.message));`,
    '.mjs',
  );
  const outfile = scratch(undefined, '.mjs');
  const external = ['buffer-crc32', 'csv-parse', 'yauzl', 'yazl'];
  buildSync({
    entryPoints: [main],
    outfile,
    external,
    bundle: true,
    platform: 'node',
    format: 'esm',
    logLevel: 'silent',
  });
  for (const program of [main, outfile]) {
    expect(execFileSync(process.execPath, [program], { encoding: 'utf8' })).toMatch(
      /not installed; run `npm install h5wasm`\n.*not installed; run `npm install hyparquet`\n$/,
    );
  }
});
