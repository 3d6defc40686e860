// Loads the HDF5 or Parquet file that it is given, or with a number of workers searches it, and prints the figures.
import type * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { peakBytes } from '../../harness/memory.js';
import { longestStall } from '../../harness/stall.js';
import { stream } from './stream.js';

const [path, workers] = process.argv.slice(2);

async function load(file: string): Promise<nd.NDArray> {
  return path.endsWith('.h5') ? io.loadHdf5(file) : (await io.loadParquet(file)).array;
}

async function timeLoad(): Promise<object> {
  // As for the peer, the time leaves out importing the library, which a try at another kind of file does.
  await load(import.meta.url).catch(() => {});
  let array!: nd.NDArray;
  const start = performance.now();
  const stallMs = await longestStall(async () => {
    array = await load(path);
  });
  const ms = performance.now() - start;
  const rows = array.slice(`::${Math.max(1, Math.floor(array.shape[0] / 100))}`);
  return { ms, stallMs, bytes: array.data.byteLength, sample: rows.flatten().slice('::7').toArray() };
}

const result = workers ? await stream({ name: 'knn', path, workers: Number(workers) }) : await timeLoad();
console.log(JSON.stringify({ ...result, peakBytes: peakBytes() }));
