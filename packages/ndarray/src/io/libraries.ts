// Other people's readers and writers, each loaded on first use.
import zlib from 'node:zlib';
import { installedRequire } from './installed.js';

/** The ZIP libraries are CommonJS, which an ES bundle cannot hold. Such a bundle uses those of the installed package. */
async function load<Library>(name: string, imported: Promise<{ default: Library }>): Promise<Library> {
  try {
    return (await imported).default;
  } catch (cause) {
    try {
      return installedRequire()(name);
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

let crc: typeof zlib.crc32 | undefined;

/** Continues the CRC-32 `sofar` over `bytes`. zlib has had it since Node 20.15. */
export function crc32({ buffer, byteOffset, length }: Uint8Array, sofar = 0): number {
  crc ??= zlib.crc32 ?? installedRequire()('buffer-crc32').unsigned;
  return crc(Buffer.from(buffer, byteOffset, length), sofar);
}

// The optional peers. Each `import()` stands in a `try`, which tells bundlers that its package may be absent.

/** `packages` are those to install, where one is no use without another. */
export function notLoaded(where: string, name: string, cause: unknown, packages: string = name): Error {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const isAbsent = String(code).endsWith('MODULE_NOT_FOUND');
  const fault = isAbsent ? 'is not installed' : `did not load (${message})`;
  const remedy = `run \`npm install ${packages}\`${isAbsent ? '' : ', and keep it out of any bundle'}`;
  return new Error(`${where}: this needs the package ${name}, which ${fault}; ${remedy}`, { cause });
}

export type Hdf5Library = Awaited<typeof import('h5wasm/node').ready>;

export async function hdf5Library(where: string): Promise<Hdf5Library> {
  try {
    const library = await (await import('h5wasm/node')).ready;
    // Earlier versions open files with other arguments.
    if (!library.get_libver_bounds) throw new Error('this version is too old');
    return library;
  } catch (cause) {
    throw notLoaded(where, 'h5wasm', cause);
  }
}

export type ParquetLibrary = typeof import('hyparquet') &
  typeof import('hyparquet/src/column.js') &
  typeof import('hyparquet/src/datapage.js');

/** Its readers of single pages too: those of whole columns make a JS array of every list. */
export async function parquetLibrary(where: string): Promise<ParquetLibrary> {
  try {
    return {
      ...(await import('hyparquet')),
      ...(await import('hyparquet/src/column.js')),
      ...(await import('hyparquet/src/datapage.js')),
    };
  } catch (cause) {
    throw notLoaded(where, 'hyparquet', cause);
  }
}

export async function parquetCodecs(where: string): Promise<typeof import('hyparquet-compressors')> {
  try {
    return await import('hyparquet-compressors');
  } catch (cause) {
    throw notLoaded(where, 'hyparquet-compressors', cause);
  }
}
