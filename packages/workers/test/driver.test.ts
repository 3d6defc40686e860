// Plans of the test's own, on the driver's source. Their steps are cheap, so no worker needs to know them.
import { expect, it } from 'vitest';
import { defineTask, step, wait } from '../../ndarray/src/core/plan.js';
import { Driver } from '../src/driver.js';
import { Scheduler } from '../src/scheduler.js';

const { drive } = new Driver(new Scheduler(2, undefined));
const call = defineTask('test.call', (run, chunk) => run(chunk));
const cheap = { chunks: 3, cost: 1 };

it("hands a plan its own options, its steps' results and what it waits for", async () => {
  const result = await drive('f', { k: 2, onProgress() {} }, function* (options) {
    return [options, yield* step(call, (chunk) => chunk, cheap), yield* wait(Promise.resolve('read'))];
  });
  expect(result).toEqual([{ k: 2 }, [0, 1, 2], 'read']);
});

it('throws a failed step into the plan', async () => {
  const caught = await drive('f', undefined, function* () {
    try {
      yield* step(call, (chunk) => JSON.parse(chunk ? '{' : '1'), cheap);
    } catch (error) {
      return error;
    }
  });
  expect(caught).toBeInstanceOf(SyntaxError);
});

it('ends a wait on abort, and serves the clean-up before it rejects', async () => {
  const signal = AbortSignal.timeout(5);
  let cleaned = false;
  const job = drive('f', { signal }, function* () {
    try {
      yield* wait(new Promise(() => {}));
    } finally {
      cleaned = yield* wait(new Promise((resolve) => setTimeout(resolve, 5, true)));
    }
  });
  await expect(job).rejects.toThrow(/timeout/);
  expect(cleaned).toBe(true);
});

it('aborts a plan of endless cheap steps', async () => {
  const job = drive('f', { signal: AbortSignal.timeout(5) }, function* () {
    for (;;) yield* step(call, () => 0, cheap);
  });
  await expect(job).rejects.toThrow(/timeout/);
});
