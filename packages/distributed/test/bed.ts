import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { type AddressInfo, createConnection, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import * as nd from 'ndshare';
import { connect, type Fleet } from 'ndshare/distributed';
import { saveNpy } from 'ndshare/io';
import { expect, onTestFinished, vi } from 'vitest';
import {
  type LocalRedis,
  type Program,
  type RedisOptions,
  startRedis,
  startWorker,
} from '../../../scripts/local-fleet.js';

// Hooks start processes, which can take long on a busy machine.
vi.setConfig({ hookTimeout: 120_000 });

/** A data folder, a Redis, and whatever workers and fleets a test starts on them. */
export class Bed {
  readonly root = join(tmpdir(), `ndshare-fleet-${crypto.randomUUID()}`);
  readonly data = join(this.root, 'data');
  redis: LocalRedis;
  client: Redis;
  private workers: Program[] = [];
  private fleets: Fleet[] = [];

  async start(options?: RedisOptions) {
    mkdirSync(this.data, { recursive: true });
    this.client?.disconnect();
    this.redis = await startRedis(options);
    this.client = new Redis(this.redis.port, '127.0.0.1', { lazyConnect: true, retryStrategy: () => null });
    this.client.on('error', () => {});
  }

  async worker(flags: string[] = [], env = {}, data = this.data) {
    const worker = await startWorker(this.redis.url, data, flags, env);
    this.workers.push(worker);
    return worker;
  }

  /** Slow enough to be caught at a job, and soon missed. */
  slowWorker(timeout = 600) {
    return this.worker(['--timeout', `${timeout}`], { NDSHARE_BACKEND: 'js' });
  }

  async fleet(options = {}) {
    const fleet = await connect({ redis: this.redis.url, timeout: 30_000, ...options });
    this.fleets.push(fleet);
    return fleet;
  }

  /** A URL of the same Redis, whose answers come no faster than this. */
  async slowLink(bytesPerSecond: number) {
    const drip = async function* (chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) {
        for (let at = 0; at < chunk.length; at += 2 ** 14) {
          const drop = chunk.subarray(at, at + 2 ** 14);
          yield drop;
          await sleep((1000 * drop.length) / bytesPerSecond);
        }
      }
    };
    const server = createServer({ noDelay: true }, (near) => {
      const far = createConnection({ port: this.redis.port, host: '127.0.0.1', noDelay: true });
      pipeline(near, far, drip, near, () => {});
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return `redis://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  /** Cuts `rows` before each of `cuts`, and returns the shards' paths. */
  async shards(name: string, rows: nd.NDArray, cuts: number[]) {
    const ends = [0, ...cuts, rows.shape[0]];
    const paths = ends.slice(1).map((_, at) => `${name}/${at}.npy`);
    mkdirSync(dirname(this.path(paths[0])), { recursive: true });
    await Promise.all(
      paths.map((path, at) => saveNpy(this.path(path), rows.slice(`${ends[at]}:${ends[at + 1]}`))),
    );
    return paths;
  }

  path(path: string) {
    return join(this.data, path);
  }

  /** Waits until some worker has a job of this name in hand. */
  async active(name: string) {
    for (; ; await sleep(2)) {
      for (const list of await this.client.keys('ndshare:*:active')) {
        for (const id of await this.client.lrange(list, 0, -1))
          if ((await this.client.hget(list.replace(/active$/, id), 'name')) === name) return;
      }
    }
  }

  async expectNoKeys() {
    expect(await this.client.keys('*')).toEqual([]);
  }

  /** Ends the fleets and workers. */
  async reset() {
    await Promise.all(this.fleets.splice(0).map((fleet) => fleet.close({ force: true })));
    await Promise.all(this.workers.splice(0).map((worker) => worker.stop()));
  }

  async remove() {
    await this.reset();
    this.client?.disconnect();
    await this.redis?.server.stop();
    rmSync(this.root, { recursive: true, force: true });
  }
}

export const normal = (seed: number, rows: number, cols: number) =>
  nd.rng(seed).normal([rows, cols], { dtype: 'float32' });

const bytes = (array: nd.NDArray) => {
  const { data } = array.astype('float64').copy();
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64');
};

/** A result in a form that is equal only for the same bits. */
export function bits(result: object) {
  const fields = Object.entries(result).filter(([name]) => name !== 'labels');
  return Object.fromEntries(
    fields.map(([name, v]) => [name, nd.isNDArray(v) ? `${v.shape} ${bytes(v)}` : v]),
  );
}

/** What the docs promise of `fleet.kmeans` beside one machine. */
export function expectSameClustering(ours, local: nd.KmeansResult) {
  expect([ours.iterations, ours.converged]).toEqual([local.iterations, local.converged]);
  expect(nd.allclose(ours.centroids, local.centroids, { rtol: 2 ** -50, atol: 0 })).toBe(true);
  expect(Math.abs(ours.inertia - local.inertia)).toBeLessThanOrEqual(1e-12 * local.inertia);
}

/** The shard jobs in a worker's log. */
export function jobsOf({ log }: Program, from = 0) {
  return [...log.slice(from).matchAll(/(\w+) '(.*)': (resident|streamed), read (\d+) bytes/g)].map(
    ([, kind, path, how, read]) => ({ kind, path, how, read: Number(read) }),
  );
}
