// Which thread runs each chunk. The clock is the test's own, and the workers are stand-ins on this thread.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { beforeEach, expect, it, vi } from 'vitest';
import { defineTask, step } from '../../ndarray/src/core/plan.js';
import { charge, pause } from '../src/budget.js';
import { Driver } from '../src/driver.js';
import { Scheduler } from '../src/scheduler.js';
import { takeTurn } from '../src/turn.js';

let clock = 0;
vi.mock('../src/clock.js', async (original) => ({ ...(await original()), now: () => (clock += 1e-4) }));
beforeEach(() => {
  charge(Number.POSITIVE_INFINITY);
  return pause();
});

const never = new Promise(() => {});
const times = (count, value) => new Array(count).fill(value);

function work({ ms, failing }, chunk, where) {
  if (failing.includes(chunk)) throw new Error(`chunk ${chunk}`);
  if (where === 'here') clock += ms;
  return where;
}

const task = defineTask('test.where', (args, chunk) => work(args, chunk, 'here'));

/** `arrive` is awaited before each turn, and `start` before the first. */
async function poolOf(size, warm, { arrive = () => {}, start = () => {} } = {}) {
  const turns = [];
  const scheduler = new Scheduler(size, () => ({
    alive: true,
    ended: never,
    start,
    async take(turn) {
      turns.push(turn);
      await arrive();
      return takeTurn(turn, () => (chunk) => work(turn.args.value, chunk, 'worker'));
    },
    poll: () => false,
    async release() {},
    stop() {},
  }));
  scheduler.grow(warm);
  await nextTurn();
  const { drive } = new Driver(scheduler);
  const run = (chunks, ms, { stated = ms, failing = [], signal } = {}) =>
    drive('f', { signal }, () => step(task, { ms, failing }, { chunks, cost: chunks * stated * 1e6 }));
  return { scheduler, turns, run };
}

it('takes the place of one worker at a short step, from the last chunk down', async () => {
  const { run, turns } = await poolOf(3, 3);
  // The workers get their chance when the event loop's budget is spent.
  expect(await run(8, 2)).toEqual([...times(6, 'worker'), 'here', 'here']);
  expect(turns).toHaveLength(2);
});

it('leaves long steps and long chunks to the workers', async () => {
  const { run } = await poolOf(2, 2);
  expect(await run(100, 1)).toEqual(times(100, 'worker'));
  expect(await run(1, 10)).toEqual(['worker']);
});

it('leaves all but the smallest steps to the workers while jobs are many', async () => {
  const { run } = await poolOf(2, 2);
  const [, second, third] = await Promise.all([run(1, 0.01), run(1, 1), run(1, 0.01)]);
  expect([second, third]).toEqual([['worker'], ['here']]);
});

it('does not wait for a late worker, nor call another in its place', async () => {
  const { run, turns } = await poolOf(2, 2, { arrive: () => never });
  for (let i = 0; i < 3; i++) expect(await run(8, 0.2)).toEqual(times(8, 'here'));
  expect(turns).toHaveLength(1);
});

it('shares by what chunks take, when the cost is off by a factor of three', async () => {
  const { run, turns } = await poolOf(2, 2);
  await run(10, 0.006, { stated: 0.018 });
  expect(turns).toHaveLength(0);
  await run(10, 0.03, { stated: 0.01 });
  expect(turns).toHaveLength(1);
});

it('hands over a step that is far longer than it said', async () => {
  const { run } = await poolOf(2, 2);
  expect(await run(10, 10, { stated: 0 })).toEqual(['here', ...times(9, 'worker')]);
});

it.each([[[7]], [[2, 7]], [[6, 7]]])("raises the lowest chunk's error of %j", async (failing) => {
  const { run } = await poolOf(2, 2);
  await expect(run(8, 2, { failing })).rejects.toThrow(`chunk ${failing[0]}`);
});

it('rejects an aborted step only once its helper has left', async () => {
  const controller = new AbortController();
  let left = false;
  const arrive = async () => {
    await null;
    controller.abort('stop');
    await nextTurn();
    await nextTurn();
    left = true;
  };
  const { run } = await poolOf(2, 2, { arrive });
  await expect(run(8, 2, { signal: controller.signal })).rejects.toBe('stop');
  expect(left).toBe(true);
});

it('works alone for a while after helpers have cost more than they saved', async () => {
  const arrive = () => {
    clock += 4;
  };
  const { run, turns } = await poolOf(2, 2, { arrive });
  const began = clock;
  for (let i = 0; i < 500; i++) await run(10, 0.1);
  expect(turns.length).toBeGreaterThan(2);
  expect(clock - began).toBeLessThan(1.15 * 500);
});

it('starts no thread during 100 ms of work, but soon after it', async () => {
  const { run, scheduler } = await poolOf(2, 0);
  expect(await run(100, 1, { stated: 3 })).toEqual(times(100, 'here'));
  expect(scheduler.count).toBe(0);
  await vi.waitUntil(() => scheduler.count === 2, { timeout: 30_000 });
});

it('goes on working while threads start', async () => {
  const { run, scheduler } = await poolOf(2, 0, { start: () => never });
  expect(await run(300, 1)).toEqual(times(300, 'here'));
  expect(scheduler.count).toBe(2);
});

it('lets a short job pass a long one on the calling thread', async () => {
  const { run } = await poolOf(2, 0, { start: () => never });
  const long = run(300, 1);
  const began = clock;
  await run(1, 0.01);
  expect(clock - began).toBeLessThan(20);
  await long;
});

it('hands a long step over once they have started', async () => {
  const { run } = await poolOf(2, 0);
  const places = await run(300, 1);
  expect([places[0], places[150]]).toEqual(['here', 'worker']);
});
