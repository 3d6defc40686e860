export type { JobOptions, Progress } from './job.js';
export type { ForRangeOptions, MapIndexedOptions } from './methods/user-kernels.js';
export { createPool, type Pool, type PoolOptions } from './pool.js';
export type { ResourceLimits } from './protocol.js';
export type { Kernel, ModuleKernel } from './user/kernel.js';
