import { join } from 'node:path';
import { type Cell, type Context, formatBytes, formatMs, inChild, type Table } from '../../harness/index.js';
import { BLOBS, COLUMNS, writeBlobs } from './data.js';
import { ITERATIONS, QUERIES, stream } from './stream.js';

const FILE_BYTES = 4 * 2 ** 30;
export const MAX_RESIDENT = 1e9;

const DESCRIPTIONS = {
  knn: `${QUERIES} queries, k = 10`,
  kmeans: `k = ${BLOBS} from given centres, up to ${ITERATIONS} iterations`,
};

export async function streamingTable(
  { wants, backends, workers, fail, log }: Context,
  folder: string,
): Promise<Table> {
  const names = (['knn', 'kmeans'] as const).filter((name) => wants(`${name}-4GiB`));
  const path = join(folder, 'stream.npy');
  const rows: Cell[][] = [];
  if (names.length > 0) await writeBlobs(path, FILE_BYTES);
  for (const name of names) {
    log(`${name}-4GiB`);
    const { result, peakBytes } = await inChild(
      new URL('stream.ts', import.meta.url),
      stream,
      { name, path, workers },
      { backend: backends[0] },
    );
    if (!result.isRight) fail(`${name} over the file gave a wrong answer`);
    const peak = `${formatBytes(peakBytes)}${peakBytes < MAX_RESIDENT ? '' : ' (missed)'}`;
    rows.push([`pool.${name}: ${DESCRIPTIONS[name]}`, backends[0], formatMs(result.ms), peak]);
  }
  return {
    caption: `Streaming a 4 GiB file of float32 rows with ${COLUMNS} columns, on ${workers} workers.`,
    columns: ['job', 'back end', 'time', 'peak resident (limit 1 GB)'],
    rows,
  };
}
