// Turns the kernel tests into plain JavaScript, since Vite needs native programs that do not run everywhere.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { filesIn } from '../build/stage.js';

const COMMON: BuildOptions = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['ndshare'],
  logLevel: 'error',
};

/** A top-level `vi.mock` or `vi.hoisted` as Biome lays it out. One that this misses fails when it runs. */
const HOISTED = /^(?:vi\.mock\('(.+?)',|const (\w+) = vi\.hoisted\()(?:.*|.*\n[\s\S]*?^[})].*);$/gm;

const slashed = (path: string): string => path.replaceAll(sep, posix.sep);

/**
 * Splits `test` into its mocks and the rest, which run in that order. Mocked modules, Vitest and fast-check
 * are read from the `substitutes` of guest/tests.ts.
 */
function asUnderVitest(test: string): Plugin {
  const source = readFileSync(test, 'utf8');
  const hoisted = [...source.matchAll(HOISTED)];
  const fileOf = (folder: string, path: string): string => resolve(folder, path.replace(/\.js$/, '.ts'));
  const mocked = new Map(hoisted.flatMap(([, path]) => (path ? [[fileOf(dirname(test), path), path]] : [])));
  const mocks = hoisted.map(([statement, path]) => {
    if (!path) return `export ${statement}`;
    const factory = statement.slice(statement.indexOf(',') + 1, statement.lastIndexOf(')'));
    return `substitutes['${path}'] = await (${factory})(() => import('${path}?original'));`;
  });
  const shared = hoisted.flatMap(([, , name]) => name ?? []);
  const parts: Record<string, string> = {
    entry: `await import('part:mocks'); await import('part:rest');`,
    mocks: `const { vi } = substitutes.vitest;\n${mocks.join('\n')}`,
    rest: `import { ${shared} } from 'part:mocks';${source.replace(HOISTED, '')}`,
  };
  return {
    name: 'as-under-vitest',
    setup({ onResolve, onLoad }): void {
      onResolve({ filter: /^part:/ }, ({ path }) => ({ path: path.slice(5), namespace: 'part' }));
      onResolve({ filter: /^(vitest|fast-check)$/ }, ({ path }) => ({ path, namespace: 'substitute' }));
      onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        if (path.endsWith('?original')) return { path: fileOf(resolveDir, path.split('?')[0]) };
        const key = mocked.get(fileOf(resolveDir, path));
        return key ? { path: key, namespace: 'substitute' } : undefined;
      });
      onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
        contents: parts[path],
        loader: 'ts',
        resolveDir: dirname(test),
      }));
      onLoad({ filter: /./, namespace: 'substitute' }, ({ path }) => ({
        contents: `module.exports = substitutes['${path}'];`,
      }));
      // A helper finds its files from its own place, not from the bundle's.
      onLoad({ filter: /[\\/]test[\\/].+\.ts$/ }, ({ path }) => {
        const place = slashed(relative(dirname(test), path));
        const contents = readFileSync(path, 'utf8')
          .replaceAll('import.meta.url', `new URL('${place}', import.meta.url).href`)
          .replaceAll('import.meta.dirname', `(import.meta.dirname + '/${posix.dirname(place)}')`);
        return { contents, loader: 'ts' };
      });
    },
  };
}

/**
 * Writes the programs of guest/ and the tests into the folder of an installed package, and returns the tests'
 * paths from there. They lie as in the repository, so the `dist/` that they reach is the package's.
 */
export async function bundleInto(installed: string): Promise<string[]> {
  const entryPoints = ['tests', 'same-bits'].map((name) => `scripts/platforms/guest/${name}.ts`);
  await build({ ...COMMON, entryPoints, outdir: installed });
  const packages = readdirSync('packages').flatMap((name) =>
    readdirSync(join('packages', name)).includes('test') ? [join('packages', name, 'test')] : [],
  );
  for (const folder of packages) cpSync(folder, join(installed, folder), { recursive: true });
  const tests = packages.flatMap(filesIn).filter((file) => file.endsWith('.kernel.test.ts'));
  return Promise.all(
    tests.map(async (test) => {
      const output = test.replace(/ts$/, 'js');
      const plugins = [asUnderVitest(resolve(test))];
      await build({ ...COMMON, entryPoints: ['part:entry'], outfile: join(installed, output), plugins });
      return slashed(output);
    }),
  );
}
