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

/** Each is imported once: a bundle's second import of a module that threw gives half of its exports. */
function once<Library>(name: string, imports: () => Promise<{ default: Library }>): () => Promise<Library> {
  let library: Promise<Library> | undefined;
  return () => (library ??= load(name, imports()));
}

export const zipWriter = once('yazl', () => import('yazl'));
export const zipReader = once('yauzl', () => import('yauzl'));
