import { Bench } from 'tinybench';

export interface TimeOptions {
  /** The fewest timed calls. Default 3. */
  readonly runs?: number;
  /** Keep calling until this much time is spent. Default 200. */
  readonly budgetMs?: number;
  /** Untimed calls first. Default 1. */
  readonly warmups?: number;
}

/** Python's `timed` takes the same options and gives the same record. */
export interface Timing {
  /** The median time of a call. */
  readonly ms: number;
  readonly minMs: number;
  readonly runs: number;
}

/** Times a call, awaiting it if it returns a promise. */
export async function time(call: () => unknown, options: TimeOptions = {}): Promise<Timing> {
  const { runs = 3, budgetMs = 200, warmups = 1 } = options;
  let isAsync = true;
  for (let warmup = 0; warmup < warmups; warmup++) {
    const outcome = call();
    isAsync = outcome instanceof Promise;
    await outcome;
  }
  const bench = new Bench({ iterations: runs, time: budgetMs, warmup: false, throws: true });
  // Saying whether the call is async stops tinybench from making one more call to find out.
  bench.add('case', call, { async: isAsync });
  const [{ result }] = isAsync ? await bench.run() : bench.runSync();
  if (result.state !== 'completed') throw new Error(`time: the case ended as ${result.state}`);
  return { ms: result.latency.p50, minMs: result.latency.min, runs: result.latency.samplesCount };
}
