// Packs out/release/ndshare-<version>.tgz: the built package, with the addons of every platform.
import { cpSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PROBE } from './build/addons.js';
import { run, write } from './build/stage.js';
import { isasOf } from './build/targets.js';
import { withoutShell } from './npm.js';
import { crossAddons, TARGETS } from './release/zig.js';

const FOLDER = 'out/release';
const PACKAGE = 'build/release/package';
const MOST_BYTES = 10_000_000;

rmSync(PACKAGE, { recursive: true, force: true });
cpSync('dist', join(PACKAGE, 'dist'), { recursive: true, filter: (path) => path !== join('dist', 'native') });
for (const file of ['README.md', 'LICENSE']) cpSync(file, join(PACKAGE, file));
// Nothing is left to run at install.
const { scripts, devDependencies, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));
write(join(PACKAGE, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);

for (const target of TARGETS) {
  const [addons, isas] = [crossAddons(target), Object.keys(isasOf(target))];
  await addons.build(isas, `${target.platform}-${target.arch}`);
  await addons.build([PROBE]);
  for (const file of [PROBE, ...isas].map((name) => addons.file(name)))
    cpSync(file, join(PACKAGE, 'dist/native', basename(file)));
}

mkdirSync(FOLDER, { recursive: true });
await run(...withoutShell('npm', ['pack', `./${PACKAGE}`, '--pack-destination', FOLDER]));
const tarball = `${FOLDER}/${manifest.name}-${manifest.version}.tgz`;
const { size } = statSync(tarball);
if (size > MOST_BYTES) throw new Error(`${tarball} has ${size} bytes, and may have ${MOST_BYTES}`);
console.log(`${tarball}: ${(size / 1e6).toFixed(1)} MB`);
