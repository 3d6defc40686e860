// Tracers such as @vercel/nft and Turbopack copy only the files that they see named. So each entry has a
// wrapper for Node that names what it loads by path, in a function that never runs. Bundlers would try to
// swallow those files; they match the export condition "module", which leads past the wrapper.
import { write } from './stage.js';

/** The one way to name a family of files that all tracers follow. */
const ADDONS = "new URL('./native/' + isa + '.node', import.meta.url)";

const POOL = [ADDONS, "import('./worker.cjs')", "import('./worker.js')", "import('piscina')"];

const NAMED: Record<string, readonly string[]> = {
  index: [ADDONS],
  io: [ADDONS, "import('buffer-crc32')"],
  workers: POOL,
  distributed: POOL,
};

export function writeTracedEntries(): void {
  for (const [entry, named] of Object.entries(NAMED)) {
    const lines = [
      `export * from './${entry}.js';`,
      '// For file tracers.',
      `(isa) => [${named.join(', ')}];`,
    ];
    write(`dist/${entry}.traced.js`, `${lines.join('\n')}\n`);
  }
}
