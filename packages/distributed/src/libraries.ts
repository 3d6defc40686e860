// The optional peers. Each `import()` stands in a `try`, which tells bundlers that its package may be absent.
import type { Redis } from 'ioredis';
import { notLoaded } from '../../ndarray/src/io/libraries.js';

export type Bull = typeof import('bullmq');

const BOTH = 'bullmq ioredis';

export async function bullLibrary(where: string): Promise<Bull> {
  try {
    const library = await import('bullmq');
    if (!library.Queue.prototype.getBackend) throw new Error('versions before 6 are too old');
    return library;
  } catch (cause) {
    throw notLoaded(where, 'bullmq', cause, BOTH);
  }
}

export async function redisLibrary(where: string): Promise<{ Redis: typeof Redis }> {
  try {
    return await import('ioredis');
  } catch (cause) {
    throw notLoaded(where, 'ioredis', cause, BOTH);
  }
}
