import { execFileSync } from 'node:child_process';
import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import * as nd from 'ndshare';
import { connect, type Fleet } from 'ndshare/distributed';
import { loadNpy, saveNpy } from 'ndshare/io';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { hasRedis, Program, WORKER } from '../../../scripts/local-fleet.js';
import { Bed, bits, normal } from './bed.js';

const command = async (args: string[], env = {}) => {
  const program = new Program(process.execPath, [WORKER, ...args], { NDSHARE_REDIS: undefined, ...env });
  return [await program.ended, program.log];
};

test('the command explains itself, and its mistakes', async () => {
  const outcomes = await Promise.all(
    [
      ['--help'],
      ['--data', '.'],
      ['--colour'],
      ['redis://:sesame@'],
      ['--data', '.', '--tls-ca', 'redis://:sesame@'],
    ].map((args) => command(args)),
  );
  expect(outcomes).toEqual([
    [0, expect.stringMatching(/^Usage: ndshare-worker.*--memory.*SIGTERM/s)],
    [1, expect.stringContaining('redis is missing; use redis://[user:password@]host')],
    [1, expect.stringMatching(/Unknown option '--colour'.*--help/)],
    [1, expect.stringContaining('has no flag')],
    [1, expect.stringContaining('no such file')],
  ]);
  expect(String(outcomes)).not.toContain('sesame');
});

test.each([
  [undefined],
  ['redis://:sesame@'],
  [{ redis: 'redis://:sesame@' }],
  [{ redis: 'sesame' }],
  [{ url: 'sesame' }],
])('connect refuses %j without repeating it', async (options) => {
  const error = await connect(options as never).catch((error) => error);
  expect(error).toBeInstanceOf(TypeError);
  expect(inspect(error)).not.toContain('sesame');
});

describe.runIf(hasRedis("the tests of a worker's checks"))('a worker', () => {
  const bed = new Bed();
  const rows = normal(1, 60, 3);
  const query = [0, 0, 0];
  const outside = join(bed.root, 'data-beside');
  let shards: string[];
  let fleet: Fleet;
  let worker: Program;

  beforeAll(async () => {
    await bed.start();
    [shards, worker, fleet] = await Promise.all([bed.shards('a', rows, [20]), bed.worker(), bed.fleet()]);
    mkdirSync(outside);
    await saveNpy(join(outside, 'other.npy'), rows);
    symlinkSync(outside, bed.path('door'));
    symlinkSync(join(outside, 'other.npy'), bed.path('link.npy'));
    symlinkSync(bed.path('a'), bed.path('alias'));
  });
  afterAll(() => bed.remove());

  test('reads nothing outside its folder, and follows links within it', async () => {
    for (const path of ['../data-beside/other.npy', 'a/../../none.npy', 'link.npy', 'door/other.npy'])
      await expect(fleet.knn([path], query)).rejects.toThrow(`'${path}' leads outside the data folder`);
    await expect(fleet.knn([join(outside, 'other.npy')], query)).rejects.toThrow(/is absolute/);
    expect(bits(await fleet.knn(['alias/0.npy', 'a/../a/1.npy'], query))).toEqual(bits(nd.knn(rows, query)));
  });

  test('writes labels only inside its folder, never over a shard, and by renaming', async () => {
    const cluster = (labels: string, k = 2) => fleet.kmeans(shards, { k, labels });
    mkdirSync(bed.path('linked/a'), { recursive: true });
    symlinkSync(join(outside, 'new.npy'), bed.path('linked/a/0.npy'));
    await bed.shards('taken/a', rows, [20]);
    for (const labels of ['..', 'door', 'door/deeper'])
      await expect(cluster(labels)).rejects.toThrow(/outside the data/);
    for (const labels of ['.', 'taken', 'linked'])
      await expect(cluster(labels)).rejects.toThrow(/not a file of labels/);
    await expect(cluster(shards[0])).rejects.toThrow(
      /folder of labels 'a\/0.npy': part of the path is a file/,
    );
    expect(readdirSync(outside)).toEqual(['other.npy']);
    expect((await loadNpy(bed.path('taken/a/0.npy'))).shape).toEqual([20, 3]);

    await cluster('labels', 1);
    linkSync(bed.path('labels/a/0.npy'), bed.path('earlier.npy'));
    await cluster('labels', 4);
    expect(nd.max(await loadNpy(bed.path('earlier.npy')))).toBe(0);
    expect(nd.max(await loadNpy(bed.path('labels/a/0.npy')))).toBeGreaterThan(0);
    expect(readdirSync(bed.path('labels/a'))).toEqual(['0.npy', '1.npy']);
  });

  // Root may write anywhere.
  test.runIf(process.getuid?.())(
    'refuses a folder of labels that it may not write, before any work',
    async () => {
      mkdirSync(bed.path('locked'), 0o555);
      const onProgress = () => expect.unreachable();
      await expect(fleet.kmeans(shards, { k: 2, labels: 'locked/new', onProgress })).rejects.toThrow(
        /folder of labels 'locked\/new': permission denied/,
      );
    },
  );

  test('names the shard at fault', async () => {
    await saveNpy(bed.path('wide.npy'), nd.zeros([5, 4]));
    await saveNpy(bed.path('flat.npy'), nd.zeros([5]));
    await saveNpy(bed.path('nan.npy'), [query, [0, Number.NaN, 0]]);
    writeFileSync(bed.path('text.npy'), 'not an array at all');
    const faults = {
      'wide.npy': /shard 'wide.npy' has 4 columns but shard 'a\/0.npy' has 3/,
      'flat.npy': /shard 'flat.npy': it has shape \[5\]/,
      'nan.npy': /shard 'nan.npy': \w+ has NaN at row 1, column 1/,
      'text.npy': /shard 'text.npy': /,
      'none.npy': /shard 'none.npy': no such file/,
      a: /shard 'a': .*folder/,
    };
    for (const [path, message] of Object.entries(faults)) {
      await expect(fleet.knn([shards[0], path], query)).rejects.toThrow(message);
      await expect(fleet.kmeans([shards[0], path], { k: 2 })).rejects.toThrow(message);
    }
    await bed.expectNoKeys();
  });

  test('is spared calls with bad arguments', async () => {
    const calls: [Promise<unknown>, RegExp][] = [
      [fleet.knn([], query), /shards is \[\]/],
      [fleet.knn(['a\0'], query), /shards\[0\] is/],
      [fleet.knn(shards, null), /queries is null/],
      [fleet.knn(shards, [0, 0]), /queries has 2 columns but each shard has 3/],
      [fleet.knn(shards, [query, [0, 0, Infinity]]), /queries has Infinity at row 1/],
      [fleet.knn(shards, query, { k: 61 }), /k is 61 but the shards have only 60 rows/],
      [fleet.knn(shards, query, { where: [] } as never), /unknown option 'where'.*signal/],
      [fleet.knn(shards, query, { signal: AbortSignal.abort(new Error('early')) }), /early/],
      [fleet.kmeans(shards, { k: 61 }), /k is 61 but .* only 60 rows/],
      [fleet.kmeans(shards, { k: 2, init: 'k-means++' as never }), /use 'k-means\|\|'/],
      [fleet.kmeans(shards, { init: [[1, 2]] }), /init has 2 columns/],
      [fleet.kmeans(shards, { k: 2, name: 'a:b' }), /name is 'a:b'/],
      [fleet.kmeans(shards, { k: 2, weights: [] } as never), /unknown option 'weights'/],
    ];
    await Promise.all(calls.map(([call, message]) => expect(call).rejects.toThrow(message)));
    const [code, log] = await command(['--redis', bed.redis.url, '--data', '.', '--memory', 'lots']);
    expect([code, log]).toEqual([1, expect.stringContaining("--memory is 'lots'")]);
  });

  test('refuses malformed jobs, clears up after a killed worker, and goes on', async () => {
    const queue = new Queue('shared', { connection: bed.client, prefix: 'ndshare' });
    onTestFinished(() => queue.close());
    await bed.client.hset('ndshare:run:r', {
      open: 1,
      'c/0': Buffer.alloc(48),
      'nan/0': Buffer.alloc(48, 255),
    });
    const shard = { path: shards[0], rows: 20, cols: 3, dtype: 'float32' };
    const centroids = { field: 'c', dtype: 'float64', shape: [2, 3] };
    const job = (args: object, rest = {}) => ({ version: 1, run: 'r', shard, args, ...rest });
    const jobs: [string, unknown, RegExp][] = [
      ['search', 'text', /data is 'text'/],
      ['search', job({}, { version: 2 }), /version 2 but this worker reads 1/],
      ['search', job({}, { run: 'r:*' }), /run is/],
      ['constructor', job({}), /no job named 'constructor'/],
      ['two\nlines', job({}), /^[^\n]*two lines[^\n]*failed[^\n]*\n$/],
      ['rows', job({ rows: [0] }, { shard: { ...shard, path: 'link.npy' } }), /outside the data folder/],
      ['rows', job({ rows: [0] }, { shard: { ...shard, rows: 21 } }), /changed during the run/],
      ['rows', job({ rows: [20] }), /rows is 20/],
      ['search', job({ queries: centroids, k: 1e9, metric: 'dot' }), /k is 1000000000/],
      ['search', job({ queries: { ...centroids, shape: [2 ** 30, 3] } }), /the limit is/],
      ['search', job({ queries: { ...centroids, shape: [1, 3] } }), /damaged/],
      ['assign', job({ centroids: { ...centroids, shape: [3, 2] } }), /use float64 \[any, 3\]/],
      ['assign', job({ centroids: { ...centroids, field: 'nan' } }), /centroids has NaN/],
      ['assign', job({ centroids, relocated: [0, 2] }), /cluster is 2/],
      ['resum', job({ centroids, relocated: [], clusters: [-1] }), /clusters is -1/],
      ['draw', job({ candidates: centroids, k: 2, targets: ['1'] }), /targets is/],
      ['finish', job({ centroids, folder: 'door' }), /outside the data folder/],
      ['search', job({}, { run: 'ended' }), /dropped/],
    ];
    for (const [name, data, message] of jobs) {
      const mark = worker.log.length;
      await queue.add(name, data, { removeOnFail: true, removeOnComplete: true });
      await worker.prints(/(failed|dropped| ms).*\n/, mark);
      expect(worker.log.slice(mark)).toMatch(message);
    }
    expect(readdirSync(outside)).toEqual(['other.npy']);

    // What a worker leaves if it is killed while it writes labels.
    mkdirSync(bed.path('redone/a/.ndshare-r-1.tmp'), { recursive: true });
    writeFileSync(bed.path('redone/a/.ndshare-r-1.tmp/half'), '');
    const mark = worker.log.length;
    await queue.add('finish', job({ centroids, folder: 'redone' }), { jobId: 'r-1', removeOnComplete: true });
    await worker.prints(/finish.*\n/, mark);
    expect(readdirSync(bed.path('redone/a'))).toEqual(['0.npy']);
    expect(bits(await fleet.knn(shards, query))).toEqual(bits(nd.knn(rows, query)));
  });

  test('serves only the callers of its own database', async () => {
    const other = await bed.fleet({ redis: `${bed.redis.url}/3`, timeout: 200 });
    await expect(other.knn(shards, query)).rejects.toMatchObject({ code: 'ERR_NO_WORKER' });
    await expect(bed.fleet({ redis: `${bed.redis.url}/99` })).rejects.toThrow(/DB index is out of range/);
  });

  test('reaches Redis with a password over TLS, and never shows the password', async () => {
    const secure = new Bed();
    onTestFinished(() => secure.remove());
    mkdirSync(secure.root);
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(secure.root, name));
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test';
    const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync('openssl', [...request.split(' '), ...names, '-keyout', key, '-out', cert], {
      stdio: 'pipe',
    });
    const password = 'sesame/@:# 1';
    const files = ['--tls-cert-file', cert, '--tls-key-file', key, '--tls-ca-cert-file', cert];
    await secure.start({ tls: true, args: [...files, '--requirepass', password] });
    const urlWith = (text: string) => secure.redis.url.replace('//', `//:${encodeURIComponent(text)}@`);
    const tls = { ca: readFileSync(cert), cert: readFileSync(cert, 'utf8'), key: readFileSync(key) };
    const flags = ['--data', bed.data, '--tls-ca', cert, '--tls-cert', cert, '--tls-key', key];
    const served = new Program(process.execPath, [WORKER, ...flags], { NDSHARE_REDIS: urlWith(password) });
    onTestFinished(async () => void (await served.stop()));
    const [refused] = await Promise.all([
      command([...flags, '--redis', urlWith('sesame2')]),
      served.prints(/is ready/),
    ]);
    expect(refused).toEqual([1, expect.stringContaining('WRONGPASS')]);

    const trusted = await secure.fleet({ redis: urlWith(password), tls });
    expect(bits(await trusted.knn(shards, query, { k: 30 }))).toEqual(bits(nd.knn(rows, query, { k: 30 })));
    const wrong = [
      [{ redis: urlWith('sesame2'), tls }, /WRONGPASS/],
      [{ redis: secure.redis.url, tls }, /NOAUTH/],
      [{ redis: urlWith(password) }, /self.signed/],
      [{ redis: urlWith(password).replace('rediss', 'redis'), tls }, /use rediss/],
      [{ redis: urlWith(password), tls: { ca: cert } }, /not PEM/],
    ] as const;
    for (const [options, message] of wrong) {
      const error = await connect(options).catch((error) => error);
      expect(error.message).toMatch(message);
      expect(inspect(error, { depth: null, showHidden: true })).not.toContain('sesame');
    }
    await secure.redis.server.stop();
    await served.prints(/Redis: /);
    expect(served.log + refused + inspect(trusted, { depth: null })).not.toContain('sesame');
  });
});
