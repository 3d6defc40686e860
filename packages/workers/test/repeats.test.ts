// A kernel that was quick goes to fewer workers, in larger claims. None of that may show when it changes its ways.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, expect, it } from 'vitest';

const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

function kernel(start, end, { way, cells }) {
  if (way === 'throw' && start >= 300) throw new Error('late');
  if (way === 'exit') process.exit();
  if (way === 'wait') return Promise.resolve([start, end]);
  if (way === 'meet' && start < 8) {
    Atomics.add(cells, 0, 1);
    while (Atomics.load(cells, 0) < 2) Atomics.wait(cells, 1, 0, 1);
  }
  if (way === 'slow' && start >= 400) Atomics.wait(cells, 0, Atomics.add(cells, 0, 1) + 1, 100);
  while (way === 'spin');
  return end - start;
}

const counters = () => nd.zeros([2], { dtype: 'int32' }).data;
const SIZES = [...new Array(250).fill(4), 1];

async function afterQuickRuns(args, signal?) {
  for (let i = 0; i < 100; i++) expect(await pool.forRange(1001, kernel, { args: {} })).toEqual(SIZES);
  return pool.forRange(1001, kernel, { args, signal: signal?.() });
}

it("keeps each chunk's cut and value, also of an async kernel", async () => {
  expect(await afterQuickRuns({ way: 'wait' })).toEqual(SIZES.map((size, i) => [4 * i, 4 * i + size]));
});

it('calls in the other workers when the first is held up', async () => {
  expect(await afterQuickRuns({ way: 'meet', cells: counters() })).toEqual(SIZES);
});

it("rejects with the lowest chunk's error, and when the worker dies", async () => {
  await expect(afterQuickRuns({ way: 'throw' })).rejects.toMatchObject({ range: [300, 304] });
  await expect(afterQuickRuns({ way: 'exit' })).rejects.toMatchObject({ code: 'ERR_WORKER_EXITED' });
});

it('stops within a claim, or within a chunk that never ends', async () => {
  const cells = counters();
  const soon = () => AbortSignal.timeout(50);
  await expect(afterQuickRuns({ way: 'slow', cells }, soon)).rejects.toThrow(/timeout/);
  expect(cells[0]).toBeLessThan(10);
  await expect(afterQuickRuns({ way: 'spin' }, soon)).rejects.toThrow(/timeout/);
});

it('lets the event loops of both threads turn', async () => {
  const cells = counters();
  let turned = false;
  const step = (_start, _end, flag) => void (flag && setTimeout(() => Atomics.store(flag, 0, 1), 20));
  await pool.forRange(1, step, { args: cells });
  setTimeout(() => (turned = true), 20);
  for (let i = 0; i < 1e5 && !(turned && cells[0]); i++) await pool.forRange(1, step);
  expect([turned, cells[0]]).toEqual([true, 1]);
});
