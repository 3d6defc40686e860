import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Context, Report } from '../harness/index.js';
import { npzTable } from './io/archives.js';
import { hdf5Table, parquetTable } from './io/formats.js';
import { builderTable, ringTable } from './io/growing.js';
import { csvTable, npyTable } from './io/loading.js';
import { streamingTable } from './io/streaming.js';

export default async function run(context: Context): Promise<Report> {
  const folder = mkdtempSync(join(tmpdir(), 'ndshare-bench-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  // Gigabytes should not outlive a Ctrl-C.
  const interrupt = (): void => {
    remove();
    process.exit(130);
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    const tables = [
      await npyTable(context, folder),
      await npzTable(context, folder),
      await hdf5Table(context, folder),
      await parquetTable(context, folder),
      await csvTable(context, folder),
      await builderTable(context),
      await ringTable(context),
      await streamingTable(context, folder),
    ];
    return {
      tables,
      notes: ['Files were just written, so both sides read them from the page cache, not from the disk.'],
    };
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    remove();
  }
}
