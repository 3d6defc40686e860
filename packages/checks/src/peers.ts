// The optional peers of ndshare/io, and the files that consumer/peers.ts reads with them.
import * as hdf5 from 'h5wasm/node';
import { parquetWriteFile } from 'hyparquet-writer';
import type { Project } from './project.js';
import { pinned } from './tools.js';

export const PEERS: string[] = ['h5wasm', 'hyparquet', 'hyparquet-compressors'].map(pinned);

/** What consumer/peers.ts reports. */
export const REPORT = { absent: 'npm install h5wasm; npm install hyparquet', installed: '1,2,3; 1,2,3' };

/** An LZ4 block of 15 to 269 literals. That codec needs hyparquet-compressors on every Node. */
const lz4 = (bytes: Uint8Array): Uint8Array => Uint8Array.of(0xf0, bytes.length - 15, ...bytes);

export async function writeSamples(project: Project): Promise<void> {
  const data = Float64Array.of(1, 2, 3);
  await hdf5.ready;
  const file = new hdf5.File(project.path('sample.h5'), 'w');
  file.create_dataset({ name: 'x', data });
  file.close();
  parquetWriteFile({
    filename: project.path('sample.parquet'),
    columnData: [{ name: 'x', data }],
    codec: 'LZ4_RAW',
    compressors: { LZ4_RAW: lz4 },
  });
}
