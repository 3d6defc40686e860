import { createPool, type Pool } from 'ndshare/workers';

/** A pool whose threads have all started. */
export async function warmPool(workers: number): Promise<Pool> {
  const pool = createPool({ workers });
  // Each chunk waits for all the others, so every thread must claim one.
  const meet = (_start: number, _end: number, missing: Int32Array): void => {
    Atomics.sub(missing, 0, 1);
    while (Atomics.load(missing, 0) > 0) Atomics.wait(missing, 1, 0, 1);
  };
  const missing = new Int32Array(new SharedArrayBuffer(8)).fill(workers, 0, 1);
  await pool.forRange(workers, meet, { args: missing, chunkSize: 1 });
  return pool;
}
