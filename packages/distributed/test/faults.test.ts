import { closeSync, openSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as nd from 'ndshare';
import { connect } from 'ndshare/distributed';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { hasRedis, Program, WORKER } from '../../../scripts/local-fleet.js';
import { Bed, bits, expectSameClustering, jobsOf, normal } from './bed.js';

describe.runIf(hasRedis("the tests of a fleet's faults"))('a fleet', () => {
  const bed = new Bed();
  const rows = normal(1, 16_000, 32);
  const queries = normal(2, 800, 32);
  /** A shard takes a slow worker some tenths of a second. */
  const search = { k: 5, metric: 'manhattan' } as const;
  const clustering = { init: rows.slice(':10'), maxIterations: 6, tolerance: 1e-9 };
  let shards: string[];
  let neighbours: object;
  let clusters: nd.KmeansResult;

  beforeAll(async () => {
    await bed.start();
    shards = await bed.shards('a', rows, [4000, 8000, 12_000]);
    neighbours = bits(nd.knn(rows, queries, search));
    clusters = nd.kmeans(rows, clustering);
  });
  afterEach(() => bed.reset());
  afterAll(() => bed.remove());

  /** An `onProgress` that calls `act` once, after the second iteration. */
  const midway = (act: () => unknown) => {
    let reports = 0;
    return () => void (++reports === 2 && act());
  };
  const keysGo = () => expect.poll(() => bed.client.keys('*'), { timeout: 10_000 }).toEqual([]);

  test("has a killed worker's shard redone by another, and counted once", async () => {
    const [victim, fleet] = await Promise.all([bed.slowWorker(), bed.fleet()]);
    const options = { init: rows.slice(':300'), maxIterations: 4 };
    const result = fleet.kmeans(shards, options);
    await victim.prints(/(assign[\s\S]*){4}/);
    await bed.active('assign');
    await victim.stop();
    const heir = await bed.worker();
    expectSameClustering(await result, nd.kmeans(rows, options));
    expect(jobsOf(heir).filter(({ kind }) => kind === 'assign').length).toBeGreaterThan(0);
    expect(bits(await result)).toEqual(bits(await fleet.kmeans(shards, options)));
    await bed.expectNoKeys();
  });

  test('gets past a worker that hangs, and takes no second answer when it wakes', async () => {
    const [victim, fleet] = await Promise.all([bed.slowWorker(), bed.fleet({ timeout: 4000 })]);
    const result = fleet.knn(shards, queries, search);
    await bed.active('search');
    victim.child.kill('SIGSTOP');
    await bed.worker();
    expect(bits(await result)).toEqual(neighbours);
    const mark = victim.log.length;
    victim.child.kill('SIGCONT');
    await victim.prints(/search/, mark);
    await keysGo();
  });

  test('gives work to a worker who joins midway, none while it hangs, and some again when it wakes', async () => {
    const [first, fleet] = await Promise.all([bed.worker(), bed.fleet({ timeout: 2000 })]);
    const clusterUntil = async (event: Promise<unknown>) => {
      let happened = false;
      event.then(() => {
        happened = true;
      });
      do expectSameClustering(await fleet.kmeans(shards, clustering), clusters);
      while (!happened);
    };
    const joining = first.prints(/assign/).then(() => bed.worker());
    await clusterUntil(joining.then((worker) => worker.prints(/assign/)));
    const late = await joining;
    late.child.kill('SIGSTOP');
    await clusterUntil(Promise.resolve());
    await bed.expectNoKeys();
    late.child.kill('SIGCONT');
    await clusterUntil(late.prints(/assign/, late.log.length));
  });

  test('lets an idle worker take shards that wait for a slow holder', async () => {
    const [slow, fleet] = await Promise.all([bed.slowWorker(60_000), bed.fleet({ timeout: 2000 })]);
    await fleet.knn(shards, queries.slice(0));
    const result = fleet.knn(shards, queries, search);
    await bed.active('search');
    // Its lock lasts, so it counts as busy and not as dead.
    slow.child.kill('SIGSTOP');
    const fast = await bed.worker();
    await fast.prints(/search/);
    slow.child.kill('SIGCONT');
    expect(bits(await result)).toEqual(neighbours);
    await expect.poll(() => jobsOf(slow).length + jobsOf(fast).length).toBe(8);
  });

  test('has a worker finish its job on SIGTERM, and leave the others', async () => {
    const [leaver, fleet] = await Promise.all([bed.slowWorker(30_000), bed.fleet()]);
    await fleet.knn(shards, queries.slice(0));
    const result = fleet.knn(shards, queries, search);
    await bed.active('search');
    expect(await leaver.stop('SIGTERM')).toBe(0);
    expect(leaver.log).toMatch(/stopping.*\n.*search 'a\/\d.npy': resident.*\n.*stopped\n$/);
    const heir = await bed.worker();
    expect(bits(await result)).toEqual(neighbours);
    await expect.poll(() => jobsOf(leaver).length + jobsOf(heir).length).toBe(8);
    await bed.expectNoKeys();
  });

  test("waits for a successor, however long a stopping worker's last job takes", async () => {
    const timeout = 1000;
    const leaver = await bed.slowWorker(30_000);
    const fleet = await bed.fleet({ timeout });
    const refusal = fleet.knn(shards, queries, search).catch(({ code }) => ({ code, at: Date.now() }));
    await bed.active('search');
    leaver.child.kill('SIGTERM');
    await leaver.prints(/stopping/);
    await sleep(50);
    leaver.child.kill('SIGSTOP');
    await sleep(timeout);
    await leaver.stop('SIGCONT');
    const jobEnded = Date.parse(/(\S+) search/.exec(leaver.log)[1]);
    const isLater = expect.toSatisfy((at) => at > jobEnded + timeout / 2);
    expect(await refusal).toEqual({ code: 'ERR_NO_WORKER', at: isLater });
    await keysGo();
  });

  test('removes the jobs of an aborted run, and stops the one under way', async () => {
    const [worker, fleet] = await Promise.all([bed.slowWorker(), bed.fleet()]);
    const stop = new AbortController();
    const result = fleet.knn(shards, normal(3, 100_000, 32), { ...search, signal: stop.signal });
    await bed.active('search');
    stop.abort(new Error('enough'));
    await expect(result).rejects.toThrow('enough');
    await bed.expectNoKeys();
    await worker.prints(/dropped/);
    expect(jobsOf(worker)).toEqual([]);
    const onProgress = () => {
      throw new Error('seen enough');
    };
    await expect(fleet.knn(shards, queries.slice(0), { onProgress })).rejects.toThrow('seen enough');
    const forced = expect(fleet.knn(shards, queries, search)).rejects.toThrow(/closed by force/);
    await bed.active('search');
    await fleet.close({ force: true });
    await forced;
    await expect(fleet.knn(shards, queries)).rejects.toMatchObject({ code: 'ERR_FLEET_CLOSED' });
    await bed.expectNoKeys();
  });

  test('resumes a named run whose caller was killed, but only as it was', async () => {
    const [worker, fleet] = await Promise.all([bed.worker(), bed.fleet()]);
    const own = await bed.shards('named', rows, [4000, 9000]);
    const options = { k: 4, maxIterations: 7, tolerance: 1e-9, name: 'nightly' };
    const program = `import { connect } from 'ndshare/distributed';
      const fleet = await connect({ redis: '${bed.redis.url}' });
      let reports = 0;
      const onProgress = ({ stage }) => stage === 'iterating' && ++reports === 4 && process.kill(process.pid, 'SIGKILL');
      await fleet.kmeans(${JSON.stringify(own)}, { ...${JSON.stringify(options)}, onProgress });`;
    const caller = new Program(process.execPath, ['--input-type=module', '-e', program]);
    expect([await caller.ended, caller.log]).toEqual([null, '']);

    await expect(fleet.kmeans(own, { ...options, seed: 1 })).rejects.toThrow(
      /'nightly' was started with seed 0, not 1/,
    );
    await expect(fleet.kmeans(own, { ...options, init: rows.slice(':4') })).rejects.toThrow(
      /with init 'k-means\|\|'/,
    );
    await expect(fleet.kmeans(own.slice(1), options)).rejects.toThrow(/with 3 shards, not 2/);
    await expect(fleet.kmeans(own.toReversed(), options)).rejects.toThrow(
      /another shard in the place of 'named\/2.npy'/,
    );
    await bed.shards(
      'named',
      nd.concatenate([rows.slice(':9000'), rows.slice('9000:').add(1)]),
      [4000, 9000],
    );
    await expect(fleet.kmeans(own, options)).rejects.toThrow(/before shard 'named\/2.npy' changed/);
    await bed.shards('named', rows, [4000, 9000]);
    await bed.client.hset('ndshare:saved:nightly', 'version', 99);
    await expect(fleet.kmeans(own, options)).rejects.toThrow(/saved in version 99/);
    const state = await bed.client.hget('ndshare:saved:nightly', 'state');
    await bed.client.hset('ndshare:saved:nightly', { version: 1, state: state.slice(1) });
    await expect(fleet.kmeans(own, options)).rejects.toThrow(/'nightly' is damaged/);
    await bed.client.hset('ndshare:saved:nightly', { state });

    await worker.stop();
    const fresh = await bed.worker();
    const resumed = await fleet.kmeans(own, options);
    await bed.expectNoKeys();
    await expect
      .poll(() => jobsOf(fresh).map(({ kind }) => kind))
      .toEqual([...Array(3 * 3).fill('assign'), ...Array(3).fill('finish')]);
    expect(bits(resumed)).toEqual(bits(await fleet.kmeans(own, { ...options, name: undefined })));
    expectSameClustering(
      resumed,
      nd.kmeans(rows, { k: 4, maxIterations: 7, tolerance: 1e-9, init: 'k-means||' }),
    );
  });

  test('names a shard that changes during a run, and reads it afresh for the next', async () => {
    const [, fleet] = await Promise.all([bed.worker(), bed.fleet()]);
    const own = await bed.shards('changing', rows, [8000]);
    const scribble = (shard: number, value: number) => () => {
      const file = openSync(bed.path(own[shard]), 'r+');
      writeSync(file, Float32Array.of(value), 0, 4, 128 + 4 * 32 * 5000);
      closeSync(file);
    };
    await expect(fleet.kmeans(own, { ...clustering, onProgress: midway(scribble(1, 50)) })).rejects.toThrow(
      /shard 'changing\/1.npy'.* changed during the run/,
    );
    await expect(fleet.knn(own, queries.slice(0), { onProgress: midway(scribble(0, 90)) })).rejects.toThrow(
      /shard 'changing\/0.npy'.* changed during the run/,
    );
    const far = nd.zeros([32]);
    far.set(0, 100);
    expect((await fleet.knn(own, far, { k: 2 })).indices.toArray()).toEqual([[5000, 13_000]]);
    await bed.expectNoKeys();
  });

  test('says so when there is no worker, or the last one dies', async () => {
    const fleet = await bed.fleet({ timeout: 300 });
    const noWorker = { code: 'ERR_NO_WORKER', message: expect.stringContaining('start ndshare-worker') };
    await expect(fleet.knn(shards, queries)).rejects.toMatchObject(noWorker);
    await keysGo();
    const [victim, patient] = await Promise.all([bed.slowWorker(), bed.fleet({ timeout: 1000 })]);
    const result = expect(patient.knn(shards, queries, search)).rejects.toMatchObject(noWorker);
    await bed.active('search');
    await victim.stop();
    await result;
    await keysGo();
  });

  test('waits out a restart of Redis, though it lost everything', async () => {
    const [, fleet] = await Promise.all([bed.worker(), bed.fleet()]);
    let restarted: Promise<unknown>;
    const restart = () => {
      restarted = bed.redis.server.stop().then(() => bed.start({ port: bed.redis.port }));
    };
    const result = await fleet.kmeans(shards, {
      ...clustering,
      name: 'restart',
      onProgress: midway(restart),
    });
    await restarted;
    expectSameClustering(result, clusters);
    await bed.expectNoKeys();
  });

  test('reports a Redis that hangs or is gone, and lets the process end', async () => {
    const [worker, fleet] = await Promise.all([
      bed.worker(['--timeout', '400']),
      bed.fleet({ timeout: 500 }),
    ]);
    const { server, url, port } = bed.redis;
    const program = `import { connect } from 'ndshare/distributed';
      const fleet = await connect({ redis: '${url}', timeout: 500 });
      await fleet.knn(['${shards[0]}'], Array(32).fill(0)).catch(() => {});
      await new Promise((resolve) => {
        const timer = setInterval(() => {}, 1000);
        process.once('SIGTERM', () => resolve(clearInterval(timer)));
        console.log('connected');
      });
      await fleet.knn(['a.npy'], [0]).catch((error) => console.log(error.code));
      await fleet.close();`;
    const caller = new Program(process.execPath, ['--input-type=module', '-e', program]);
    await caller.prints(/connected/);
    const noRedis = { code: 'ERR_REDIS', message: expect.stringContaining(`Redis at 127.0.0.1:${port}`) };
    server.child.kill('SIGSTOP');
    await Promise.all([
      expect(fleet.kmeans(shards, clustering)).rejects.toMatchObject(noRedis),
      expect(connect({ redis: url, timeout: 200 })).rejects.toMatchObject(noRedis),
    ]);
    await server.stop();
    await expect(connect({ redis: url })).rejects.toThrow(/ECONNREFUSED/);
    const late = new Program(process.execPath, [
      WORKER,
      '--redis',
      url,
      '--data',
      bed.data,
      '--timeout',
      '200',
    ]);
    expect(await Promise.all([caller.stop('SIGTERM'), worker.stop('SIGTERM'), late.ended])).toEqual([
      0, 0, 1,
    ]);
    expect(caller.log).toBe('connected\nERR_REDIS\n');
    expect(late.log).toMatch(/cannot use Redis at .*ECONNREFUSED/);
  });
});
