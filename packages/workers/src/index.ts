export type { JobOptions, Progress } from './job.js';
export { createPool, type Pool, type PoolOptions } from './pool.js';
