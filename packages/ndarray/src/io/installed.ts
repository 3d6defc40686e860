// Finds the installed package by its name, so that a bundle can use the files that it cannot hold.
import { realpathSync } from 'node:fs';
import Module from 'node:module';

/** `createRequire`, out of webpack's sight: it replaces calls of that name by what it finds while it builds. */
const requireFrom: typeof Module.createRequire = Reflect.get(Module, 'createRequire');

/**
 * The files that this code may be running from: a CommonJS bundle, an ES module, or the program's own
 * entry. Webpack turns `import.meta.url` into a path of the machine that built the bundle.
 */
const LOCATIONS: readonly (() => string)[] = [
  () => __filename,
  () => import.meta.url,
  () => realpathSync(process.argv[1]),
];

/** @internal The `require` of the package's root folder. Throws if the package is not installed. */
export function installedRequire(): NodeJS.Require {
  const failures: unknown[] = [];
  for (const location of LOCATIONS) {
    try {
      return requireFrom(requireFrom(location()).resolve('ndshare/package.json'));
    } catch (error) {
      failures.push(error);
    }
  }
  throw new AggregateError(failures, 'the package ndshare is not installed beside this bundle');
}
