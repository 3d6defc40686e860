// One client of Redis. BullMQ shares it, and copies it for the commands that block.
import type { Redis } from 'ioredis';
import { poolError } from '../../workers/src/errors.js';
import type { Address } from './address.js';
import { type Bull, bullLibrary, redisLibrary } from './libraries.js';
import { RECONNECT_MS } from './tuning.js';

/** What a Redis that is still starting looks like. */
const NOT_UP_YET = ['ECONNREFUSED', 'EAI_AGAIN', 'ENOTFOUND'];

export class Connection {
  readonly redis: Redis;
  /** The host and port, for messages. */
  readonly place: string;
  readonly db: number;
  readonly #password: string | undefined;
  private closed = false;

  private constructor(
    readonly bull: Bull,
    Client: typeof Redis,
    address: Address,
  ) {
    this.place = `${address.host}:${address.port}`;
    this.db = address.db;
    this.#password = address.password;
    this.redis = new Client({
      ...address,
      // Commands wait for Redis to return. Whoever sent them decides when to give up.
      maxRetriesPerRequest: null,
      retryStrategy: () => (this.closed ? null : RECONNECT_MS),
      disconnectTimeout: RECONNECT_MS,
      keepAlive: 10_000,
    });
    this.redis.on('error', () => {});
  }

  /** With `patient`, it waits up to `timeout` for a Redis that is not running yet. */
  static async open(fn: string, address: Address, timeout: number, patient: boolean): Promise<Connection> {
    const bull = await bullLibrary(fn);
    const connection = new Connection(bull, (await redisLibrary(fn)).Redis, address);
    const { redis } = connection;
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        let last: unknown = `no answer in ${timeout} ms`;
        timer = setTimeout(() => reject(last), timeout);
        redis.once('ready', resolve).on('error', (error: NodeJS.ErrnoException) => {
          last = error;
          if (!(patient && NOT_UP_YET.includes(error.code ?? ''))) reject(error);
        });
      });
      return connection;
    } catch (error) {
      connection.close();
      throw connection.failure(fn, error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Grows while Redis sends anything, be it part of a long reply. */
  get bytesHeard(): number | undefined {
    return this.redis.status === 'ready' ? this.redis.stream.bytesRead : undefined;
  }

  /** The message of an error, safe to show. */
  describe(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    const text = (message || code || String(error)).trim();
    return this.#password ? text.replaceAll(this.#password, '***') : text;
  }

  /** It has no `cause`: the client's errors list the arguments of their command, which may be the password. */
  failure(fn: string, error: unknown): Error {
    return poolError(
      'ERR_REDIS',
      `${fn}: cannot use Redis at ${this.place} (${this.describe(error)}); check that it runs, and its password and TLS settings`,
    );
  }

  close(): void {
    this.closed = true;
    this.redis.disconnect();
  }
}

/** Whether `promise` settled within `ms`. */
export async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, ms, false);
  });
  try {
    return await Promise.race([Promise.allSettled([promise]).then(() => true), late]);
  } finally {
    clearTimeout(timer);
  }
}
