import { cpSync, existsSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import * as nd from 'ndshare';
import type { Fleet } from 'ndshare/distributed';
import { loadNpy } from 'ndshare/io';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { hasRedis, type Program } from '../../../scripts/local-fleet.js';
import { Bed, bits, expectSameClustering, jobsOf, normal } from './bed.js';

describe.runIf(hasRedis("the tests of a fleet's results"))('a fleet', () => {
  const bed = new Bed();
  beforeAll(() => bed.start());
  afterAll(() => bed.remove());
  afterEach(() => bed.expectNoKeys());

  describe('of two workers', () => {
    let fleet: Fleet;
    let workers: Program[];
    beforeAll(async () => {
      workers = await Promise.all([bed.worker(), bed.worker()]);
      fleet = await bed.fleet();
    });
    afterAll(() => bed.reset());

    test('finds the neighbours of one machine, ties too, for every metric and k beyond a shard', async () => {
      const rows = nd.round(normal(1, 900, 5));
      const queries = nd.round(normal(2, 40, 5));
      const shards = await bed.shards('ties', rows, [3, 3, 400]);
      for (const metric of ['euclidean', 'sqeuclidean', 'cosine', 'manhattan', 'dot'] as const) {
        for (const k of [1, 600, 900])
          expect(bits(await fleet.knn(shards, queries, { k, metric }))).toEqual(
            bits(nd.knn(rows, queries, { k, metric })),
          );
      }
      for (const other of [
        queries.slice(0),
        queries.slice('::-2'),
        queries.slice(':0'),
        nd.csrFromDense(queries),
      ])
        expect(bits(await fleet.knn(shards, other))).toEqual(bits(nd.knn(rows, other)));
    });

    test('cuts large queries and results into pieces, and reports progress', async () => {
      const [rows, queries] = [normal(3, 150, 64), normal(4, 20_000, 64)];
      const shards = await bed.shards('pieces', rows, [140]);
      const marks = workers.map(({ log }) => log.length);
      await bed.client.config('SET', 'proto-max-bulk-len', '1100kb');
      const fractions: number[] = [];
      const found = await fleet.knn(shards, queries, {
        k: 130,
        onProgress: ({ fraction }) => fractions.push(fraction),
      });
      const expected = nd.knn(rows, queries, { k: 130 });
      expect(nd.arrayEqual(found.indices, expected.indices)).toBe(true);
      expect(nd.arrayEqual(found.distances, expected.distances)).toBe(true);
      await expect.poll(() => workers.flatMap((worker, at) => jobsOf(worker, marks[at])).length).toBe(4);
      expect(fractions).toHaveLength(5);
      expect(fractions).toEqual(fractions.toSorted());
      expect(fractions.at(-1)).toBe(1);
    });

    test('serves calls that overlap, from two callers', async () => {
      const rows = normal(5, 2000, 8);
      const shards = await bed.shards('overlap', rows, [500, 1000, 1500]);
      const fleets = [fleet, await bed.fleet()];
      const calls = Array.from({ length: 12 }, (_, at) =>
        fleets[at % 2].knn(shards, rows.slice(at), { k: 1 + at }),
      );
      for (const [at, found] of (await Promise.all(calls)).entries())
        expect(bits(found)).toEqual(bits(nd.knn(rows, rows.slice(at), { k: 1 + at })));
    });

    test('gives callers who use one name at once the result of one', async () => {
      const rows = normal(10, 300, 20);
      const shards = await bed.shards('twins', rows, []);
      const options = { init: rows.slice(':7'), maxIterations: 8, tolerance: 0 };
      const other = await bed.fleet();
      const twins: Promise<object>[] = [];
      const onProgress = () => twins.push(other.kmeans(shards, { ...options, name: 'twin' }));
      const first = await fleet.kmeans(shards, { ...options, name: 'twin', onProgress });
      expectSameClustering(first, nd.kmeans(rows, options));
      expect(twins.length).toBeGreaterThan(2);
      for (const twin of await Promise.all(twins)) expect(bits(twin)).toEqual(bits(first));
    });

    test('waits for replies that take longer than its timeout to cross a slow link', async () => {
      const [rows, queries] = [normal(11, 130, 2), normal(12, 1000, 2)];
      const shards = await bed.shards('link', rows, []);
      const far = await bed.fleet({ redis: await bed.slowLink(500_000), timeout: 1000 });
      expect(bits(await far.knn(shards, queries, { k: 130 }))).toEqual(
        bits(nd.knn(rows, queries, { k: 130 })),
      );
      await expect.poll(() => bed.client.keys('*'), { timeout: 10_000 }).toEqual([]);
    });

    test('clusters as one machine does, and writes the labels', async () => {
      const rows = normal(6, 6000, 6);
      const shards = await bed.shards('cluster', rows, [5, 5, 2500]);
      const local = nd.kmeans(rows, { k: 12, seed: 3, init: 'k-means||', tolerance: 1e-2 });
      expectSameClustering(
        await fleet.kmeans(shards, { k: 12, seed: 3, tolerance: 1e-2, labels: 'out/a' }),
        local,
      );
      const files = shards.filter((_, at) => at !== 1).map((path) => loadNpy(bed.path(`out/a/${path}`)));
      expect(nd.concatenate(await Promise.all(files)).toArray()).toEqual(local.labels.toArray());
      expect((await loadNpy(bed.path(`out/a/${shards[1]}`))).shape).toEqual([0]);
    });

    test('gives each shard back to its holder, so that nothing reads it again, even for a new caller', async () => {
      const rows = normal(7, 60_000, 32);
      const shards = await bed.shards('held', rows, [10_000, 20_000, 30_000, 40_000, 50_000]);
      const from = workers.map(({ log }) => log.length);
      const held = () =>
        workers.map((worker, at) => new Set(jobsOf(worker, from[at]).map(({ path }) => path)).size);
      do await fleet.knn(shards, rows.slice(':50'));
      while (Math.min(...held()) < 2);
      await fleet.knn(shards, rows.slice(0));
      await expect.poll(() => workers.some(({ log }) => /describe.*\n$/.test(log))).toBe(true);
      const marks = workers.map(({ log }) => log.length);
      // The kernel's count of all that a process has read, from sockets too.
      const systemRead = () =>
        workers
          .map(({ child }) => `/proc/${child.pid}/io`)
          .filter(existsSync)
          .reduce((sum, file) => sum + Number(/rchar: (\d+)/.exec(readFileSync(file, 'utf8'))[1]), 0);
      const before = systemRead();
      await fleet.kmeans(shards, { init: rows.slice(':4'), maxIterations: 5, tolerance: 0 });
      await fleet.knn(shards.toReversed(), rows.slice(0), { metric: 'cosine' });
      const jobs = () => workers.map((worker, at) => jobsOf(worker, marks[at]));
      await expect.poll(() => jobs().flat().length).toBe(6 * 7);
      expect(Math.min(...jobs().map(({ length }) => length))).toBeGreaterThanOrEqual(2 * 7);
      expect(systemRead() - before).toBeLessThan(10_000 * 32 * 4);
      for (let caller = 0; caller < 3; caller++) await (await bed.fleet()).knn(shards, rows.slice(0));
      await expect.poll(() => jobs().flat().length).toBe(6 * 10);
      // Two empty clusters take rows from two shards, in a round that leaves the others out.
      for (let at = 0; at < 6; at++) {
        const init = nd.concatenate([nd.multiply(rows.slice(`${at}:${at + 1}`), 9), nd.full([2, 32], 1e6)]);
        await fleet.kmeans(shards, { init, maxIterations: 1, tolerance: 0 });
      }
      expect(
        jobs()
          .flat()
          .filter(({ read }) => read > 0),
      ).toEqual([]);
    });
  });

  test('clusters with the same bits on one worker that streams, and on three with copied disks', async () => {
    const rows = nd.rng(8).normal([9000, 7]);
    const shards = await bed.shards('same', rows, [2000, 4000, 4500, 7000]);
    const options = { k: 9, maxIterations: 8, tolerance: 0 };
    const streamer = await bed.worker(['--memory', '20kB']);
    const fleet = await bed.fleet();
    const alone = await fleet.kmeans(shards, options);
    expectSameClustering(alone, nd.kmeans(rows, { ...options, init: 'k-means||' }));
    expect(bits(await fleet.knn(shards, rows.slice(':9'), { k: 7 }))).toEqual(
      bits(nd.knn(rows, rows.slice(':9'), { k: 7 })),
    );
    expect(new Set(jobsOf(streamer).map(({ how }) => how))).toEqual(new Set(['streamed']));
    const once = jobsOf(streamer).filter(({ kind, path }) => kind === 'assign' && path === shards[0]);
    expect(once.map(({ read }) => read)).toEqual(Array(8).fill(2000 * 7 * 8));

    const copy = join(bed.root, 'copy');
    cpSync(bed.path('same'), join(copy, 'same'), { recursive: true });
    for (const path of shards) utimesSync(join(copy, path), 1e9, 1e9);
    const joined = await Promise.all([bed.worker([], {}, copy), bed.worker([], { NDSHARE_BACKEND: 'wasm' })]);
    expect(bits(await fleet.kmeans(shards, options))).toEqual(bits(alone));
    for (const worker of joined) expect(jobsOf(worker).length).toBeGreaterThan(0);
    await bed.reset();
  });

  test('keeps the shards that fit the limit, streams the rest, and evicts for a later run', async () => {
    const rows = normal(9, 4000, 100);
    const shards = await bed.shards('limit', rows, [1000, 2000, 3000]);
    const worker = await bed.worker(['--memory', '900kB']);
    const fleet = await bed.fleet();
    const reads = async (paths: string[]) => {
      const mark = worker.log.length;
      await fleet.knn(paths, rows.slice(0));
      await expect.poll(() => jobsOf(worker, mark).length).toBe(paths.length);
      return jobsOf(worker, mark)
        .map(({ path, how, read }) => `${path[6]} ${how} ${read / 400_000}`)
        .sort();
    };
    expect(await reads(shards)).toEqual(['0 resident 1', '1 resident 1', '2 streamed 1', '3 streamed 1']);
    expect(await reads(shards.toReversed())).toEqual([
      '0 resident 0',
      '1 resident 0',
      '2 streamed 1',
      '3 streamed 1',
    ]);
    expect(await reads(shards.slice(0, 2))).toEqual(['0 resident 0', '1 resident 0']);
    expect(await reads(shards.slice(2))).toEqual(['2 resident 1', '3 resident 1']);
    expect(await reads(shards.slice(0, 1))).toEqual(['0 resident 1']);
    await bed.reset();
  });
});
