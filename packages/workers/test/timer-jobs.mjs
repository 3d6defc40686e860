// A job for each way in which a pool uses time. `fake` and `restore` switch the test's fake timers.
import assert from 'node:assert/strict';

export async function runJobs(nd, createPool, { fake, restore }) {
  const points = nd.rng(1).random([20_000, 8]);
  const clustering = { k: 30, seed: 1, maxIterations: 20 };
  const { inertia } = nd.kmeans(points, clustering);
  const pool = createPool({ workers: 2 });
  fake();
  assert.equal(await pool.sum([1, 2]), 3);
  assert.equal((await pool.kmeans(points, clustering)).inertia, inertia);
  for (let i = 0; i < 20; i++) assert.deepEqual(await pool.forRange(2, (start) => start), [0, 1]);
  for (let i = 0; i < 3; i++) await pool.forRange(1, () => console.log('from a kernel'));

  // Only a report from within the step can abort it, and only the end of its grace can stop the kernel.
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort('stop');
  const spin = (start) => {
    while (start > 0);
  };
  await assert.rejects(pool.forRange(2, spin, { onProgress, signal: controller.signal }), /stop/);
  await assert.rejects(
    pool.forRange(1, () => process.exit()),
    { code: 'ERR_WORKER_EXITED' },
  );

  const midway = pool.kmeans(points, clustering);
  restore();
  assert.equal((await midway).inertia, inertia);
  assert.equal((await createPool().kmeans(points, clustering)).inertia, inertia);
  await pool.close();
}
