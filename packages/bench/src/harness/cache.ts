import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type * as nd from 'ndshare';
import { loadNpy, saveNpy } from 'ndshare/io';
import { ROOT } from './publish.js';

/** Nothing in it names the clone, so clones can share it through a link. */
export const CACHE: string = join(ROOT, 'out/cache');

/** The array that `make` returns, kept in out/cache. It is made again when the text `version` changes. */
export async function cached<Value extends nd.NDArray>(
  name: string,
  version: string,
  make: () => Value | Promise<Value>,
): Promise<Value> {
  const hash = createHash('sha256').update(version).digest('hex').slice(0, 8);
  const path = join(CACHE, `${name.replace(/\W+/g, '-')}-${hash}.npy`);
  if (existsSync(path)) return (await loadNpy(path)) as Value;
  const value = await make();
  mkdirSync(CACHE, { recursive: true });
  await saveNpy(`${path}.${process.pid}`, value);
  renameSync(`${path}.${process.pid}`, path);
  return value;
}
