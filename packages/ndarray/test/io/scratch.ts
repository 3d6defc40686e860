import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

/** Windows has no modes, owners, `sh` or /dev, and lets few users make symbolic links. */
export const isPosix = process.platform !== 'win32';

/** A real path, as Node's permission model wants. On macOS the temporary folder lies behind a link. */
export const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'ndshare-test-')));
afterAll(() => rmSync(folder, { recursive: true }));

let count = 0;

/** A new path, with `content` in it if given. */
export function scratch(content?: string | Uint8Array, extension = '') {
  const path = join(folder, `${count++}${extension}`);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** The bytes of a .npy file with any header text. */
export function npyBytes(header: string, data: ArrayBufferView = new Uint8Array(), version = 1) {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUIntLE(header.length, 0, length.length);
  const body = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.of(version, 0),
    length,
    Buffer.from(header),
    body,
  ]);
}

export const dict = (descr: string, shape: string) =>
  `{'descr': ${descr}, 'fortran_order': False, 'shape': ${shape}, }\n`;

/** `value` as Vue's `ref` gives it: behind a Proxy, with every object that it holds behind one too. */
export function reactive(value) {
  const isWatched = typeof value === 'object' && value && Object.isExtensible(value);
  return isWatched
    ? new Proxy(value, { get: (target, key, self) => reactive(Reflect.get(target, key, self)) })
    : value;
}
