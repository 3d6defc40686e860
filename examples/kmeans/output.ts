import { mkdir, stat, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import type { Command } from './command.js';
import type { Input } from './input.js';
import { type Clusters, drawClusters } from './picture.js';

export type OutputPaths = Record<'labels' | 'centres' | 'picture', string>;

async function identity(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}

/** Makes the folder, before the work starts. Throws if an output is the input under another name. */
export async function prepareOutputs({ file, out }: Command): Promise<OutputPaths> {
  const stem = join(out, file ? parse(file).name : 'postal-codes');
  const paths = {
    labels: `${stem}-labels.csv`,
    centres: `${stem}-centres.csv`,
    picture: `${stem}-clusters.svg`,
  };
  await mkdir(out, { recursive: true }).catch((cause) => {
    throw new Error(`cannot make the folder ${out} (${cause.code}); choose another with --out`, { cause });
  });
  const input = file && (await identity(file));
  for (const path of Object.values(paths)) {
    if (input && input === (await identity(path)))
      throw new Error(`${path} is the input file; choose another folder with --out`);
  }
  return paths;
}

export async function writeOutputs(
  paths: OutputPaths,
  input: Input,
  clusters: Clusters,
  sizes: readonly number[],
): Promise<void> {
  // One row for each row of the input, so the labels can be pasted beside it.
  const labels = nd.zeros([input.totalRows, 2]);
  for (let row = 0, point = 0; row < input.totalRows; row++) {
    labels.set(row, 0, input.place.of(row));
    labels.set(row, 1, input.isUsed[row] ? clusters.labels.get(point++) : Number.NaN);
  }
  await io.saveCsv(paths.labels, labels, { columns: [input.place.name, 'cluster'] });
  await io.saveCsv(paths.centres, clusters.centroids, { columns: input.columns });
  await writeFile(paths.picture, drawClusters(input, clusters, sizes));
}
