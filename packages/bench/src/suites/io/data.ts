import * as nd from 'ndshare';
import * as io from 'ndshare/io';

export const COLUMNS = 128;
const ROW_BYTES = 4 * COLUMNS;
const BATCH_ROWS = 2 ** 15;
export const BLOBS = 16;

/** Writes `bytes` of float32 rows around a few centres. Returns their number, and a copy of the last. */
export async function writeBlobs(path: string, bytes: number): Promise<{ rows: number; last: nd.NDArray }> {
  const random = nd.rng(7);
  const batch = random.normal([BATCH_ROWS, COLUMNS]).astype('float32');
  const centres = random.normal([BLOBS * COLUMNS]).data;
  for (let i = 0; i < batch.size; i++) batch.data[i] += 2 * centres[i % centres.length];
  const rows = bytes / ROW_BYTES;
  const writer = await io.createNpy(path, { dtype: 'float32', rowShape: [COLUMNS] });
  for (let start = 0; start < rows; start += BATCH_ROWS) {
    // Redrawing one column is enough to make every row distinct.
    const column = (start / BATCH_ROWS) % COLUMNS;
    const noise = random.normal([BATCH_ROWS]).data;
    for (let row = 0; row < BATCH_ROWS; row++) {
      batch.data[row * COLUMNS + column] = noise[row] + 2 * centres[(row % BLOBS) * COLUMNS + column];
    }
    await writer.append(batch);
  }
  await writer.close();
  return { rows, last: batch.slice(-1).copy() };
}
