import { fileURLToPath } from 'node:url';
import { show } from '../core/checks.js';

/** A path, or a `file:` URL object. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

export function checkPath(fn: string, path: FilePath): string {
  if (typeof path === 'string' && path !== '') return path;
  if (typeof path === 'object' && path?.protocol === 'file:') return fileURLToPath(path.href);
  throw new TypeError(`${fn}: path is ${show(path)}; use a file's path or a file: URL`);
}
