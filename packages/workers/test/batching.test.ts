// Single queries that are under way together, and an index that changes while the pool works on it.
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { blobs, indexOf, plain } from '../../ndarray/test/vector-index/samples.js';
import { Batcher } from '../src/batcher.js';

const pool = createPool({ workers: 2 });
beforeAll(() => pool.forRange(64, () => {}, { chunkSize: 1 }));
afterAll(() => pool.close());

const rows = blobs(30_000, 32, 1);
const singles = blobs(40, 32, 2).toArray();

describe('the batcher', () => {
  /** Drives a plan whose passes last until `release` is called, and are listed in `passes`. */
  function harness() {
    const [batcher, target, passes, waiting] = [new Batcher(), {}, [], []];
    async function call(name, kind = '') {
      const plan = batcher.share({
        target,
        kind,
        call: name,
        *pass(calls) {
          passes.push(calls.join(''));
          yield { promise: new Promise((resolve) => waiting.push(resolve)) };
          return calls;
        },
        *result(calls, place) {
          yield* [];
          return calls[place];
        },
      });
      let state = plan.next();
      while (!state.done) state = plan.next(await state.value.promise);
      return state.value;
    }
    const release = async () => {
      for (const resolve of waiting.splice(0)) resolve();
      await new Promise(setImmediate);
    };
    return { call, passes, release };
  }

  test('starts a lone query within the same turn, and makes one pass of those that come meanwhile', async () => {
    const { call, passes, release } = harness();
    const results = [call('a')];
    await new Promise(setImmediate);
    expect(passes).toEqual(['a']);
    results.push(call('b'), call('c'), call('x', 'another kind'));
    await new Promise(setImmediate);
    results.push(call('d'));
    await release();
    await release();
    expect(passes).toEqual(['a', 'x', 'bcd']);
    expect((await Promise.all(results)).join('')).toBe('abcxd');
  });

  test('keeps callers together that ask again as soon as they are answered', async () => {
    const { call, passes, release } = harness();
    const loops = [...'abc'].map(async (name) => [await call(name), await call(name)]);
    for (let round = 0; round < 3; round++) await release();
    await Promise.all(loops);
    expect(passes.map((pass) => pass.length)).toEqual([3, 3]);
  });
});

describe.each([
  ['a VectorIndex', () => indexOf(rows), 'search', (index, ...args) => index.search(...args)],
  ['a knnIndex', () => nd.knnIndex(rows), 'knn', nd.knn],
])('single queries to %s', (_, make, method, inline) => {
  const index = make();

  test('each get their own k, error and cancellation', async () => {
    const controller = new AbortController();
    const kOf = (i) => [1, 5, 16, 200][i % 4];
    // The first would lead the pass.
    const jobs = singles.map((query, i) =>
      pool[method](index, i === 7 ? query.with(3, NaN) : query, {
        k: kOf(i),
        signal: i % 10 ? undefined : controller.signal,
      }),
    );
    controller.abort('enough');
    for (const [i, outcome] of (await Promise.allSettled(jobs)).entries()) {
      if (i === 7) expect(outcome.reason.message).toContain('queries has NaN at row 0, column 3');
      else if (i % 10 === 0) expect(outcome.reason).toBe('enough');
      else expect(outcome.value).toEqual(inline(index, singles[i], { k: kOf(i) }));
    }
  });

  test('go on when the one that leads their pass is cancelled in it', async () => {
    const controller = new AbortController();
    const first = pool[method](index, singles[0], {
      signal: controller.signal,
      onProgress: () => controller.abort('stop'),
    });
    const others = Promise.all(singles.map((query) => pool[method](index, query)));
    await expect(first).rejects.toBe('stop');
    expect(await others).toEqual(singles.map((query) => inline(index, query)));
  });
});

test("a fault that shows only in the pass stays its caller's own", async () => {
  const index = indexOf(nd.array([[1e-200], [5]]), { dtype: 'float64' });
  const [good, bad] = await Promise.allSettled([pool.search(index, [4]), pool.search(index, [0])]);
  expect(good.value.ids).toEqual([[1]]);
  expect(bad.reason.message).toContain('row 0 of queries differ by less than');
});

test('searches that share a pass each see the index as it was at their call', async () => {
  const index = indexOf(rows);
  const [expected, jobs] = [[], []];
  for (const query of singles) {
    const found = index.search(singles[0], { k: 3 });
    expected.push(plain(found));
    jobs.push(pool.search(index, singles[0], { k: 3 }).then(plain));
    index.remove(found.ids[0][0]);
    index.add(query);
  }
  expect(await Promise.all(jobs)).toEqual(expected);
});

describe('training on the pool', () => {
  const queries = blobs(400, 32, 3);

  test('gives the results of inline training, and reports its stages', async () => {
    const [pooled, inline, stages] = [indexOf(rows), indexOf(rows), new Set()];
    await pool.train(pooled, { onProgress: ({ stage }) => stages.add(stage) });
    inline.train();
    expect([...stages]).toEqual(['clustering', 'assigning', 'measuring recall']);
    for (const options of [{ k: 4 }, { k: 4, recall: 0.8 }, { k: 900, probes: 2 }, { radius: 6.5 }])
      expect(JSON.stringify(plain(await pool.search(pooled, queries, options)))).toBe(
        JSON.stringify(plain(inline.search(queries, options))),
      );
  });

  test('takes in the rows that come and go meanwhile', async () => {
    const [index, untrained] = [indexOf(rows), indexOf(rows)];
    let changes = 0;
    const change = ({ stage }) => {
      if (stage === 'clustering' || ++changes > 8) return;
      for (const each of [index, untrained]) {
        each.add(blobs(300, 32, changes));
        // After the third, compacting is due.
        each.remove(nd.arange(3000 * Math.min(changes, 3)));
      }
    };
    await pool.train(index, { partitions: 60, onProgress: change });
    expect([index.partitions, changes > 4]).toEqual([60, true]);
    expect(plain(index.search(queries, { k: 5 }))).toEqual(plain(untrained.search(queries, { k: 5 })));
  });

  test('ends though rows are replaced at every step', async () => {
    const index = indexOf(rows.slice(':4000'));
    let steps = 0;
    const replace = () => {
      if (++steps > 2000) throw new Error('it goes on for ever');
      index.add(rows.slice(':500'), { ids: nd.arange(500) });
    };
    let training = true;
    const trained = pool.train(index).finally(() => {
      training = false;
    });
    for (; training; await new Promise(setImmediate)) replace();
    await trained;
    expect(index.search(rows.slice(7), { probes: 1 }).ids).toEqual([[7]]);
  });

  test('leaves the index as it was if it is cancelled', async () => {
    const [index, controller] = [indexOf(rows), new AbortController()];
    const onProgress = ({ stage }) => stage === 'assigning' && controller.abort('stop');
    await expect(pool.train(index, { signal: controller.signal, onProgress })).rejects.toBe('stop');
    expect([index.partitions, index.search(rows.slice(9)).ids]).toEqual([0, [[9]]]);
  });
});
