import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../harness/publish.js';

/** The tile kernel's multiply-adds per second on this thread. */
export async function measurePeak(): Promise<number> {
  // `tilePeak` is not in the built package, so it is bundled here and told where the addon is.
  const { outputFiles } = buildSync({
    entryPoints: [join(ROOT, 'packages/bench/src/peers/tile-rate.ts')],
    define: { 'import.meta': JSON.stringify({ dirname: join(ROOT, 'dist') }) },
    bundle: true,
    format: 'esm',
    write: false,
  });
  const { tilePeak } = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
  );
  return tilePeak();
}
