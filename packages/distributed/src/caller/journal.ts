// What a named run of k-means keeps in Redis, for another caller to resume it.
import { createHash } from 'node:crypto';
import * as nd from '../../../ndarray/src/internal.js';
import {
  checkFields,
  checkList,
  checkName,
  type Fields,
  PREFIX,
  runKey,
  showPath,
  VERSION,
} from '../jobs.js';
import { Store } from '../store.js';
import { SAVED_MS } from '../tuning.js';
import type { Run } from './run.js';
import type { ShardSet } from './shard-set.js';

type Problem = Parameters<typeof nd.shardedKmeansPlan>[1];

const STATE = 'state';
/** A Redis that restarted meanwhile has lost the draft. The next iteration saves again. */
const PUBLISH = `if redis.call('EXISTS', KEYS[1]) == 1 then
  redis.call('RENAME', KEYS[1], KEYS[2])
  redis.call('PEXPIRE', KEYS[2], ARGV[1])
end`;

function optionsOf({ init, ...numbers }: Problem): Fields {
  const digest = init && createHash('sha256').update(init.data).digest('hex').slice(0, 16);
  return { ...numbers, init: digest ? `centroids with the hash ${digest}` : 'k-means||' };
}

export class Journal implements nd.Journal {
  private readonly key: string;
  private readonly options: Fields;

  constructor(
    private readonly name: string,
    private readonly run: Run,
    private readonly shards: ShardSet,
    private readonly problem: Problem,
  ) {
    this.key = `${PREFIX}:saved:${name}`;
    this.options = optionsOf(problem);
  }

  *load(): nd.Plan<nd.LloydState | undefined> {
    const { run, shards } = this;
    const saved = yield* this.read();
    if (!saved) return undefined;
    let state: nd.LloydState;
    try {
      state = toState(saved);
    } catch (error) {
      throw this.refusal(`is damaged (${(error as Error).message})`);
    }
    this.checkSameProblem(saved, state);
    shards.resume(saved.checksums as (number | null)[], (shard) =>
      this.refusal(`was started before shard ${showPath(shards.infos[shard].path)} changed`),
    );
    yield* run.ask(run.purge(saved.run as string));
    return state;
  }

  *save(state: nd.LloydState): nd.Plan<void> {
    const { run, shards, options, key } = this;
    const { redis } = run.watch.connection;
    const draft = new Store(redis, `${runKey(run.id)}:saving`);
    const record = { ...state, options, shards: shards.infos, checksums: shards.checksums, run: run.id };
    const write = async (): Promise<void> => {
      await draft.open({ version: VERSION });
      await draft.putRecord(STATE, `${run.id}.${state.iterations}`, record);
      await redis.eval(PUBLISH, 2, draft.key, key, SAVED_MS);
    };
    yield* run.ask(write());
  }

  *discard(): nd.Plan<void> {
    yield* this.run.ask(this.run.watch.connection.redis.unlink(this.key));
  }

  /** A live caller with the same name may replace or delete the record between two of its pieces. */
  private *read(): nd.Plan<Fields | undefined> {
    const { run, key } = this;
    const { redis } = run.watch.connection;
    for (let tried: string | null | undefined; ; ) {
      const [version, head] = yield* run.ask(redis.hmget(key, 'version', STATE));
      if (version === null) return undefined;
      if (version !== String(VERSION))
        throw this.refusal(`was saved in version ${version} but this ndshare reads ${VERSION}`);
      if (head === tried) throw this.refusal('is damaged');
      tried = head;
      const saved = yield* run.ask(new Store(redis, key).getRecord(STATE, false).catch(() => undefined));
      if (saved) return saved;
    }
  }

  private checkSameProblem(saved: Fields, { centroids }: nd.LloydState): void {
    const [options, then] = [saved.options as Fields, saved.shards as unknown[]];
    for (const [name, value] of Object.entries(this.options)) {
      if (options[name] !== value)
        throw this.refusal(`was started with ${name} ${nd.show(options[name])}, not ${nd.show(value)}`);
    }
    const { infos, cols } = this.shards;
    if (then.length !== infos.length)
      throw this.refusal(`was started with ${then.length} shards, not ${infos.length}`);
    const other = infos.find((info, at) => JSON.stringify(info) !== JSON.stringify(then[at]));
    if (other) throw this.refusal(`was started with another shard in the place of ${showPath(other.path)}`);
    if (!nd.sameShape(centroids.shape, [this.problem.k, cols])) throw this.refusal('is damaged');
  }

  private refusal(fault: string): Error {
    return new RangeError(
      `kmeans: the run named '${this.name}' ${fault}; resume it as it was, or use another name, or delete the key ${this.key} in Redis`,
    );
  }
}

/** Checks the other fields of the record too. The workers check the relocations. */
function toState(saved: Fields): nd.LloydState {
  const centroids = nd.checkArray('centroids', saved.centroids, 'float64', [undefined, undefined]);
  const [k, cols] = centroids.shape;
  checkFields('job', 'options', saved.options);
  checkName('job', 'run', saved.run);
  for (const name of ['shards', 'checksums']) checkList('job', name, saved[name]);
  return {
    centroids,
    previous: saved.previous ? nd.checkArray('previous', saved.previous, 'float64', [k, cols]) : undefined,
    relocated: checkList('job', 'relocated', saved.relocated) as number[][],
    sums: nd.checkArray('sums', saved.sums, 'float64', [3 * k, cols]),
    counts: nd.checkArray('counts', saved.counts, 'float64', [k]),
    iterations: nd.checkInteger('job', 'iterations', saved.iterations, 0),
    converged: saved.converged === true,
    variance: typeof saved.variance === 'number' ? saved.variance : undefined,
  };
}
