// What jobs and their results hold, and where they are in Redis. All of it is data, checked by whoever reads it.
import * as nd from '../../ndarray/src/internal.js';

/** Raise it when a job, a result or a saved run changes its meaning. */
export const VERSION = 1;

export const PREFIX = 'ndshare';
/** Any worker takes jobs from this queue. Each also has its own, named by its id, for the shards that it holds. */
export const SHARED_QUEUE = 'shared';
export const WORKER_ID = /^[\w.-]+-[0-9a-f]{8}$/;

export const runKey = (run: string): string => `${PREFIX}:run:${run}`;

/** A shard as the run first saw it. */
export interface ShardInfo {
  readonly path: string;
  readonly rows: number;
  readonly cols: number;
  readonly dtype: nd.DType;
}

export type Fields = Readonly<Record<string, unknown>>;

export interface JobData {
  readonly version: number;
  readonly run: string;
  readonly shard?: ShardInfo;
  /** Arrays stand here as references into the run's hash. */
  readonly args: Fields;
}

/** What a worker answers. It goes into the run's hash, under the job's id. */
export interface Reply {
  readonly worker: string;
  /** Whether the worker now has the shard's rows in memory. */
  readonly resident?: boolean;
  /** The checksum of the rows that the answer came from. */
  readonly checksum?: number;
  readonly [field: string]: unknown;
}

export function checkFields(fn: string, name: string, value: unknown): Fields {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Fields;
  throw new TypeError(`${fn}: ${name} is ${nd.show(value)}; use an object`);
}

export function checkList(fn: string, name: string, value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw new TypeError(`${fn}: ${name} is ${nd.show(value)}; use an array`);
}

export function checkPath(fn: string, name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '' && value.length <= 4096 && !value.includes('\0'))
    return value;
  throw new TypeError(`${fn}: ${name} is ${nd.show(value)}; use a path inside the workers' data folder`);
}

export function checkName(fn: string, name: string, value: unknown): string {
  if (typeof value === 'string' && /^[\w.-]{1,200}$/.test(value)) return value;
  throw new TypeError(`${fn}: ${name} is ${nd.show(value)}; use up to 200 letters, digits, '_', '.' and '-'`);
}

export function checkShardInfo(fn: string, value: unknown): ShardInfo {
  const { path, rows, cols, dtype } = checkFields(fn, 'shard', value);
  return {
    path: checkPath(fn, 'path', path),
    rows: nd.checkInteger(fn, 'rows', rows, 0, nd.MAX_ROWS),
    cols: nd.checkInteger(fn, 'columns', cols, 1),
    dtype: nd.checkDType(fn, dtype as nd.DType),
  };
}

export function checkJobData(value: unknown): JobData {
  const { version, run, shard, args } = checkFields('job', 'data', value);
  if (version !== VERSION) {
    throw new RangeError(
      `job: the job has version ${nd.show(version)} but this worker reads ${VERSION}; install the same ndshare on every machine`,
    );
  }
  return {
    version,
    run: checkName('job', 'run', run),
    shard: shard === undefined ? undefined : checkShardInfo('job', shard),
    args: checkFields('job', 'args', args),
  };
}

/** The whole path: `show` would cut off the end, where shards differ. */
export const showPath = (path: string): string => `'${JSON.stringify(path).slice(1, -1)}'`;

export const CHANGED =
  'changed during the run, or its copies differ; leave shards as they are until a run ends';
