// One job, from its unchecked data to the reply in its run's hash.
import type { Job } from 'bullmq';
import * as nd from '../../../ndarray/src/internal.js';
import type { Connection } from '../connection.js';
import {
  checkJobData,
  checkList,
  checkName,
  checkPath,
  type Fields,
  type JobData,
  runKey,
  type ShardInfo,
  showPath,
} from '../jobs.js';
import { checkRef, Gone, Store } from '../store.js';
import { SHARDS_DESCRIBED_AT_ONCE } from '../tuning.js';
import { type Disk, Shard } from './shard.js';
import type { Threads } from './threads.js';

interface Tools {
  readonly id: string;
  readonly connection: Connection;
  readonly disk: Disk;
  readonly threads: Threads;
  readonly log: (line: string) => void;
}

interface Outcome {
  readonly reply: object;
  /** For the log. */
  readonly note: string;
}

/** The arguments that stand for arrays. */
const ARRAYS = ['queries', 'candidates', 'centroids', 'previous', 'mean'];

/** Puts the shard's name where the message has that of the function that threw. */
function onShard(path: string, error: unknown): never {
  if (error instanceof Error)
    error.message = `shard ${showPath(path)}: ${error.message.replace(/^\w+: /, '')}`;
  throw error;
}

export class Performer {
  /** The last job's arrays, by run and field. The other jobs of its round have the same. */
  private arrays = new Map<string, nd.NDArray>();

  constructor(private readonly tools: Tools) {}

  readonly perform = async (job: Job, signal: AbortSignal): Promise<void> => {
    const { id: worker, connection, log } = this.tools;
    const began = performance.now();
    let label = String(job.name).slice(0, 40);
    try {
      const id = checkName('job', 'id', job.id);
      const data = checkJobData(job.data);
      if (data.shard) label += ` ${showPath(data.shard.path)}`;
      const store = new Store(connection.redis, runKey(data.run));
      if (!(await store.isOpen())) throw new Gone();
      const { reply, note } = await this.answer(job.name, id, data, store, signal);
      await store.putRecord(id, worker, { ...reply, worker });
      log(`${label}: ${note}, ${Math.round(performance.now() - began)} ms`);
    } catch (error) {
      // A caller who still wants the job finds no reply, and adds it again.
      if (error instanceof Gone || signal.aborted)
        return log(`${label}: dropped, as its run has let go of it`);
      const { name, message, code } = error as NodeJS.ErrnoException;
      log(`${label}: failed: ${message}`);
      // A fault of the disk may pass, or be this machine's alone.
      if (code) throw new Error(`${name}: ${message}, on ${worker}`);
      throw new connection.bull.UnrecoverableError(`${name}: ${message}`);
    }
  };

  private async answer(
    kind: string,
    id: string,
    data: JobData,
    store: Store,
    signal: AbortSignal,
  ): Promise<Outcome> {
    if (kind === 'describe') return this.describe(data.args);
    if (kind === 'holdings') {
      const { held } = this.tools.disk.cache;
      return { reply: { held }, note: `${held.length} shards` };
    }
    if (!Object.hasOwn(nd.ANSWERS, kind)) throw new RangeError(`there is no job named ${nd.show(kind)}`);
    const { shard, run } = data;
    if (!shard) throw new TypeError(`a job named ${nd.show(kind)} needs a shard`);
    const request = { ...data.args, ...(await this.fetchArrays(data.args, store)) };
    const call = kind as keyof nd.ShardCalls;
    return this.compute(call, shard, { run, id }, request, signal).catch((error) =>
      onShard(shard.path, error),
    );
  }

  private async describe({ paths, labels }: Fields): Promise<Outcome> {
    const { disk } = this.tools;
    const list = checkList('job', 'paths', paths).map((path) => checkPath('job', 'path', path));
    nd.checkInteger('job', 'the number of paths', list.length, 1, SHARDS_DESCRIBED_AT_ONCE);
    const describeOne = async (path: string): Promise<object> => {
      const { known, stamp } = await disk.look(path);
      if (labels !== undefined) await disk.folder.labelFile(checkPath('job', 'labels', labels), path);
      return { ...known.info, stamp };
    };
    const results = await Promise.allSettled(list.map(describeOne));
    const shards = results.map((one, at) =>
      one.status === 'fulfilled' ? one.value : onShard(list[at], one.reason),
    );
    return { reply: { shards }, note: `${list.length} shards` };
  }

  private async fetchArrays(args: Fields, store: Store): Promise<Fields> {
    const fetched = new Map<string, nd.NDArray>();
    const arrays: Record<string, nd.NDArray> = {};
    for (const name of ARRAYS.filter((name) => args[name] !== undefined)) {
      const ref = checkRef(name, args[name]);
      const key = JSON.stringify([store.key, ref]);
      arrays[name] = this.arrays.get(key) ?? (await store.getArray(ref));
      fetched.set(key, arrays[name]);
    }
    if (fetched.size > 0) this.arrays = fetched;
    return arrays;
  }

  private async compute(
    kind: keyof nd.ShardCalls,
    info: ShardInfo,
    { run, id }: { run: string; id: string },
    request: Fields,
    signal: AbortSignal,
  ): Promise<Outcome> {
    const { disk, threads } = this.tools;
    const shard = await Shard.open(disk, info, run);
    let answer: object;
    let checksum: number;
    try {
      const open = { source: await shard.source(signal), memory: shard, run, threads: threads.count };
      answer = await threads.drive(kind, { signal }, (): nd.Plan<object> => nd.ANSWERS[kind](open, request));
      checksum = await shard.checksum(signal);
    } finally {
      await shard.close();
    }
    if (kind === 'finish') {
      const { total, labels } = answer as Required<nd.ShardCalls['finish']['answer']>;
      answer = { total };
      if (request.folder !== undefined)
        await disk.folder.writeLabels(checkPath('job', 'labels', request.folder), info.path, labels, id);
    }
    const { resident, bytesRead } = shard;
    const note = `${resident ? 'resident' : 'streamed'}, read ${bytesRead} bytes`;
    return { reply: { ...answer, resident, checksum }, note };
  }
}
