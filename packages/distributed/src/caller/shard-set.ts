// The shards of one run: their shapes, the jobs on them, and the checks that they stay as they were.
import * as nd from '../../../ndarray/src/internal.js';
import {
  CHANGED,
  checkFields,
  checkList,
  checkPath,
  checkShardInfo,
  type Reply,
  SHARED_QUEUE,
  type ShardInfo,
  showPath,
} from '../jobs.js';
import { SHARDS_DESCRIBED_AT_ONCE, SURVEY_MS } from '../tuning.js';
import { shareOut } from './holders.js';
import { holdingsOf, type Run, type Task } from './run.js';

/** A shard, and the version of its file on the disk of the worker who looked. */
interface Sighting {
  readonly info: ShardInfo;
  readonly worker: string;
  readonly stamp: unknown;
}

export function checkShards(fn: string, shards: unknown): string[] {
  if (!Array.isArray(shards) || shards.length === 0)
    throw new TypeError(`${fn}: shards is ${nd.show(shards)}; list one or more paths, such as ['0.npy']`);
  return Array.from(shards, (path, at) => checkPath(fn, `shards[${at}]`, path));
}

/** Asks the workers that this fleet has not met which of the shards they hold, from an earlier caller's runs. */
function* survey(run: Run, paths: readonly string[]): nd.Plan<void> {
  const { holders, surveyed, workers } = run.dispatcher;
  const isUnheld = (path: string): boolean => holders.queueOf(path, workers) === SHARED_QUEUE;
  if (workers.length < 2 || !paths.some(isUnheld)) return;
  const tasks = workers.filter((worker) => !surveyed.has(worker)).map(holdingsOf);
  for (const { queue } of tasks) surveyed.add(queue);
  const take = ({ worker, held }: Reply): undefined => {
    for (const path of checkList(run.fn, 'held', held))
      if (typeof path === 'string' && isUnheld(path)) holders.note(path, worker, true);
  };
  yield* run.round(tasks, take, SURVEY_MS);
}

function* describe(
  run: Run,
  paths: readonly string[],
  queueOf: (first: number) => string,
  labels?: string,
): nd.Plan<Sighting[]> {
  const tasks: Task[] = [];
  for (let first = 0; first < paths.length; first += SHARDS_DESCRIBED_AT_ONCE) {
    const args = { paths: paths.slice(first, first + SHARDS_DESCRIBED_AT_ONCE), labels };
    tasks.push({ kind: 'describe', queue: queueOf(first), args });
  }
  const batches: Sighting[][] = [];
  yield* run.round(tasks, ({ worker, shards }, at): undefined => {
    const found = checkList(run.fn, 'shards', shards);
    batches[at] = (tasks[at].args.paths as string[]).map((path, i) => {
      const fields = checkFields(run.fn, 'shard', found[i]);
      return { info: checkShardInfo(run.fn, { ...fields, path }), worker, stamp: fields.stamp };
    });
  });
  return batches.flat();
}

export class ShardSet implements nd.Shards {
  readonly infos: readonly ShardInfo[];
  readonly rows: readonly number[];
  readonly cols: number;
  /** Each shard's checksum in the first reply about it, which all later ones must have. */
  checksums: (number | null)[];
  /** The error for a shard whose checksum is from an earlier caller, until a reply has agreed with it. */
  private readonly inherited = new Map<number, Error>();

  private constructor(
    private readonly run: Run,
    private readonly sightings: readonly Sighting[],
  ) {
    this.infos = sightings.map(({ info }) => info);
    this.rows = this.infos.map(({ rows }) => rows);
    this.checksums = this.infos.map(() => null);
    const [first] = this.infos;
    const odd = this.infos.find(({ cols }) => cols !== first.cols);
    if (odd) {
      throw new RangeError(
        `${run.fn}: shard ${showPath(odd.path)} has ${odd.cols} columns but shard ${showPath(first.path)} has ${first.cols}; give all shards the same columns`,
      );
    }
    this.cols = first.cols;
  }

  /** Begins the run. With `labels`, the workers also check that they could write into that folder. */
  static *open(run: Run, paths: readonly string[], labels?: string): nd.Plan<ShardSet> {
    yield* run.begin();
    yield* survey(run, paths);
    const { holders, workers } = run.dispatcher;
    const queueOf = (first: number): string => holders.queueOf(paths[first], workers);
    return new ShardSet(run, yield* describe(run, paths, queueOf, labels));
  }

  resume(checksums: readonly (number | null)[], refusal: (shard: number) => Error): void {
    this.checksums = [...checksums];
    for (const [shard, checksum] of checksums.entries())
      if (checksum !== null) this.inherited.set(shard, refusal(shard));
  }

  *ask<Kind extends keyof nd.ShardCalls>(
    kind: Kind,
    requests: readonly (nd.ShardCalls[Kind]['request'] | undefined)[],
    take: (answer: nd.ShardCalls[Kind]['answer'], shard: number) => nd.Plan<void> | undefined,
  ): nd.Plan<void> {
    const { run, infos } = this;
    const asked = infos.flatMap((_, shard) => (requests[shard] ? [shard] : []));
    const entries = asked.map((shard) => Object.entries(requests[shard] as object));
    const refOf = yield* run.share(
      [...new Set(entries.flat().map(([, value]) => value))].filter(nd.isNDArray),
    );
    const queues = this.queuesOf(asked);
    const tasks = asked.map((shard, at): Task => {
      const args = entries[at].map(([name, value]) => [name, nd.isNDArray(value) ? refOf(value) : value]);
      return { kind, queue: queues[shard], shard: infos[shard], args: Object.fromEntries(args) };
    });
    yield* run.round(tasks, (reply, at) => {
      const shard = asked[at];
      this.checksums[shard] ??= nd.checkInteger(run.fn, 'checksum', reply.checksum);
      if (this.checksums[shard] !== reply.checksum) throw this.inherited.get(shard) ?? this.changed(shard);
      this.inherited.delete(shard);
      return take(reply as never, shard);
    });
  }

  /** Has the workers who first saw the files look again. Copies on other disks have other times. */
  *checkUnchanged(): nd.Plan<void> {
    const { run, sightings } = this;
    const { workers } = run.dispatcher;
    const queueOf = (first: number): string =>
      workers.includes(sightings[first].worker) ? sightings[first].worker : SHARED_QUEUE;
    const paths = this.infos.map(({ path }) => path);
    for (const [shard, { worker, stamp }] of (yield* describe(run, paths, queueOf)).entries())
      if (worker === sightings[shard].worker && stamp !== sightings[shard].stamp) throw this.changed(shard);
  }

  /** Each shard's queue. A round that leaves shards out looks uneven though it is not, so it moves none. */
  private queuesOf(asked: readonly number[]): string[] {
    const { infos, rows } = this;
    const { holders, workers } = this.run.dispatcher;
    const queues = infos.map(({ path }) => holders.queueOf(path, workers));
    const filled = asked.filter((shard) => rows[shard] > 0);
    if (filled.length < rows.filter((count) => count > 0).length) return queues;
    const shared = shareOut(
      filled.map((shard) => queues[shard]),
      workers,
    );
    for (const at of shared) queues[filled[at]] = SHARED_QUEUE;
    return queues;
  }

  private changed(shard: number): Error {
    return new Error(`${this.run.fn}: shard ${showPath(this.infos[shard].path)} ${CHANGED}`);
  }
}
