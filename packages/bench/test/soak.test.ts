import { createPool } from 'ndshare/workers';
import { expect, it } from 'vitest';
import { soak } from '../src/suites/soak/jobs.js';

it('the pool survives a short soak', async () => {
  const pool = createPool({ workers: 2 });
  const { counts, faults } = await soak(pool, 400, 1);
  await pool.close();
  expect(faults).toEqual([]);
  expect(Math.min(counts.exit, counts.throw, counts.abort)).toBeGreaterThan(0);
});
