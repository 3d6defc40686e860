import { createPool, type Pool } from 'ndshare/workers';

/** A pool whose threads have all started. */
export async function warmPool(workers: number): Promise<Pool> {
  const pool = createPool({ workers });
  // Chunks that sleep leave time for every thread to start and claim one.
  const rest = (): string => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  await pool.forRange(6 * workers, rest, { chunkSize: 1 });
  return pool;
}
