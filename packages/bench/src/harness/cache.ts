import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from './exchange.js';
import { ROOT } from './publish.js';

/**
 * What `make` returns (plain data and NDArrays), kept in out/cache until the module that makes it changes.
 * A child that reads it starts quickly, and with no garbage to blur its memory figures.
 */
export function cached<Value>(module: string, name: string, make: () => Value): Value {
  const folder = join(ROOT, 'out/cache', name.replace(/\W+/g, '-'));
  const version = createHash('sha256')
    .update(folder)
    .update(readFileSync(new URL(module)))
    .digest('hex');
  const manifest = join(folder, `${version.slice(0, 16)}.json`);
  if (!existsSync(manifest)) {
    const value = make();
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(manifest, encode(value, folder));
  }
  return decode(readFileSync(manifest, 'utf8'));
}
