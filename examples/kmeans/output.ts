import { writeFile } from 'node:fs/promises';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import type { Input } from './input.js';
import { centresOf, saveModel } from './model.js';
import { type OutputPaths, writeReceipt } from './paths.js';
import { type Clusters, drawClusters } from './picture.js';

export async function writeOutputs(paths: OutputPaths, input: Input, clusters: Clusters): Promise<void> {
  // One row for each row of the input, so the labels can be pasted beside it.
  const labels = nd.zeros([input.totalRows, 2]);
  for (let row = 0, point = 0; row < input.totalRows; row++) {
    labels.set(row, 0, input.place.of(row));
    labels.set(row, 1, input.isUsed[row] ? clusters.labels.get(point++) : Number.NaN);
  }
  const picture = drawClusters(input, clusters);
  await io.saveCsv(paths.labels, labels, { columns: [input.place.name, 'cluster'], text: input.ids });
  await io.saveCsv(paths.centres, centresOf(clusters.model), { columns: clusters.model.columns });
  await saveModel(paths.model, clusters.model);
  await writeFile(paths.picture, picture);
  await writeReceipt(paths);
}
