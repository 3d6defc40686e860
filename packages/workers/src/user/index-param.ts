// How the index reaches a kernel of `mapIndexed`. Destructuring an array runs an iterator, which
// costs more than a simple kernel does, so an inline `(v, [i, j])` is compiled as `(v, i, j)`.
import type { UserCode } from '../protocol.js';

/** That many separate numbers; a new array, which V8 optimises away; or one array for all calls. */
export type IndexParam = number | 'fresh' | 'reused';

const DESTRUCTURED = /^([\w$\s]*\(\s*[\w$]+\s*),\s*\[([\w$\s,]*)\](?=\s*[,)])/;
const VALUE_ONLY = /^(async\s+)?[\w$]+\s*=>|^[\w$\s]*\(\s*[\w$]*\s*\)/;
const OWN_NAME = /^(?:async\s+)?function\s+([\w$]+)/;

/** Whether a function may call itself, with the parameters that it was written for. */
function mayRecurse(source: string): boolean {
  const [head, name] = OWN_NAME.exec(source) ?? [];
  return (
    head !== undefined &&
    source
      .slice(head.length)
      .split(/[^\w$]+/)
      .includes(name as string)
  );
}

/** The kernel with its index as separate parameters, and their number, if it can't tell the difference. */
export function spreadIndex(code: UserCode): [code: UserCode, count?: number] {
  if (!('source' in code) || code.source.includes('arguments')) return [code];
  if (VALUE_ONLY.test(code.source)) return [code, 0];
  const match = DESTRUCTURED.exec(code.source);
  if (!match || mayRecurse(code.source)) return [code];
  const [head, before, list] = match;
  const names = list.split(',').map((name, axis) => (name.trim() ? name : `${name}__skipped${axis}`));
  return [{ source: `${before},${names.join(',')}${code.source.slice(head.length)}` }, names.length];
}

export function indexArray(kernel: object): IndexParam {
  return DESTRUCTURED.test(Function.prototype.toString.call(kernel)) ? 'fresh' : 'reused';
}
