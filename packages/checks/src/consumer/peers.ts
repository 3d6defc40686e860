import { loadHdf5, loadParquet } from 'ndshare/io';

/** For each optional package, the numbers that it read or the advice to install it. */
export async function usePeers(): Promise<string> {
  const reads = [loadHdf5('sample.h5'), loadParquet('sample.parquet').then(({ array }) => array)];
  const outcomes = reads.map((read) =>
    read.then(
      (array) => String(array.flatten().toArray()),
      (error) => /npm install \w+/.exec(error.message)?.[0] ?? error.stack,
    ),
  );
  return (await Promise.all(outcomes)).join('; ');
}
