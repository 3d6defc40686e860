import { fileURLToPath } from 'node:url';
import { show } from '../core/checks.js';

/** A path, or a `file:` URL as an object or a string. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

export function checkPath(fn: string, path: FilePath): string {
  if (typeof path === 'string' && path.startsWith('file://')) return fileURLToPath(path);
  // An address on the web, or a file's contents, would otherwise be reported as a missing file.
  if (typeof path === 'string' && !/^$|^https?:\/\/|\0|\n$|\n.*\n/.test(path)) return path;
  if (typeof path === 'object' && path?.protocol === 'file:') return fileURLToPath(path.href);
  throw new TypeError(
    `${fn}: path is ${show(path)}; use the path of a file on this machine, or its file: URL`,
  );
}
