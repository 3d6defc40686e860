// The ZIP libraries, loaded on first use.
import { createRequire } from 'node:module';

/** They are CommonJS, which an ES bundle cannot hold. Such a bundle uses those of the installed package. */
async function load<Library>(name: string, imported: Promise<{ default: Library }>): Promise<Library> {
  try {
    return (await imported).default;
  } catch (cause) {
    try {
      return createRequire(createRequire(import.meta.url).resolve('ndshare/package.json'))(name);
    } catch {
      const remedy = 'keep the package ndshare external, and install it beside the bundle';
      throw new Error(`.npz files need ${name}, which did not load; ${remedy}`, { cause });
    }
  }
}

let writer: Promise<typeof import('yazl')> | undefined;
let reader: Promise<typeof import('yauzl')> | undefined;

// Each is imported once: a bundle's second import of a module that threw gives half of its exports.
export function zipWriter(): Promise<typeof import('yazl')> {
  writer ??= load('yazl', import('yazl'));
  return writer;
}

export function zipReader(): Promise<typeof import('yauzl')> {
  reader ??= load('yauzl', import('yauzl'));
  return reader;
}
