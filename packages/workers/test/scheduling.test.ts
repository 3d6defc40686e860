import { getEventListeners } from 'node:events';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { expect, it, onTestFinished, vi } from 'vitest';

function poolOf(workers) {
  const pool = createPool({ workers });
  onTestFinished(() => pool.close({ force: true }));
  return pool;
}

function threadsStarted() {
  const started = vi.fn();
  process.on('worker', started);
  onTestFinished(() => process.off('worker', started));
  return started;
}

it.each([1, 2])('lets short jobs pass one that would take hours, on %i workers', async (workers) => {
  const pool = poolOf(workers);
  const calls = nd.zeros([1], { dtype: 'int32' }).data;
  const slow = (_value, _index, count) => Atomics.wait(count, 0, Atomics.add(count, 0, 1) + 1, 2).length;
  const long = pool.mapIndexed(nd.zeros([1e7]), slow, { args: calls }).catch((error) => error.code);
  await vi.waitUntil(() => calls[0] > 0, { timeout: 30_000 });
  for (let i = 0; i < 5; i++) expect(await pool.forRange(2, (start) => start)).toEqual([0, 1]);
  const before = calls[0];
  await vi.waitUntil(() => calls[0] > before, { timeout: 30_000 });
  await pool.close({ force: true });
  expect(await long).toBe('ERR_POOL_CLOSED');
});

it('runs a job on all its workers at once', async () => {
  const meet = (_start, _end, arrived) => {
    Atomics.add(arrived, 0, 1);
    while (Atomics.load(arrived, 0) < 3) Atomics.wait(arrived, 1, 0, 1);
  };
  expect(await poolOf(3).forRange(3, meet, { args: new Int32Array(new SharedArrayBuffer(8)) })).toHaveLength(
    3,
  );
});

it('serves thousands of jobs on one signal, and leaves no listener on it', async () => {
  const pool = poolOf(2);
  const { signal } = new AbortController();
  const ids = Array.from({ length: 3000 }, (_, id) => id);
  const jobs = ids.map((args) => pool.forRange(1, (_start, _end, id) => id, { args, signal }));
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  expect((await Promise.all(jobs)).flat()).toEqual(ids);
  expect(getEventListeners(signal, 'abort')).toHaveLength(0);
});

it('runs small jobs with no thread, yet lets the event loop turn', async () => {
  const started = threadsStarted();
  const pool = poolOf(2);
  let turned = false;
  setTimeout(() => (turned = true), 5);
  let jobs = 0;
  for (; !turned && jobs < 1e6; jobs++) await pool.sum([1, 2, 3]);
  expect(turned).toBe(true);
  expect(started).not.toHaveBeenCalled();
  await pool.forRange(1, () => {});
  await vi.waitFor(() => expect(started).toHaveBeenCalledOnce());
});

it('reports progress that rises to 1', async () => {
  const reports = [];
  const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
  await poolOf(2).forRange(30, pause, { onProgress: (progress) => reports.push(progress) });
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions.some((fraction) => fraction > 0 && fraction < 0.99)).toBe(true);
  expect(reports.at(-1)).toEqual({ stage: 'forRange', fraction: 1 });
});

it('finishes the jobs under way when closed, and refuses new ones', async () => {
  const pool = poolOf(2);
  const job = pool.forRange(2, (start) => start);
  const closed = pool[Symbol.asyncDispose]();
  await expect(pool.sum([1])).rejects.toMatchObject({ code: 'ERR_POOL_CLOSED' });
  expect(await job).toEqual([0, 1]);
  await Promise.all([closed, pool.close()]);
});

it('checks its options', () => {
  expect(createPool({ workers: 5 }).workers).toBe(5);
  expect(() => createPool({ workers: 0 })).toThrow(/workers is 0/);
  expect(() => createPool({ threads: 2 })).toThrow(/unknown option 'threads'/);
  expect(() => createPool({ resourceLimits: { stackSizeMb: '4' } })).toThrow(/stackSizeMb is '4'/);
});
