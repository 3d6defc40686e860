// Requests that seeding and iterating share.

import { checkFinite } from '../core/checks.js';
import type { Plan } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { checkArray, type ShardCalls, type Shards, toEach } from './contract.js';

/** A row of one shard. */
export interface Place {
  readonly shard: number;
  readonly row: number;
}

/** Each shard's total. */
export function* askTotals<Kind extends 'meet' | 'spread' | 'finish'>(
  shards: Shards,
  kind: Kind,
  request: ShardCalls[Kind]['request'],
): Plan<number[]> {
  const totals = shards.rows.map(() => 0);
  // A shard without rows still has its labels to write.
  const requests = kind === 'finish' ? shards.rows.map(() => request) : toEach(shards, () => request);
  yield* shards.ask(kind, requests, ({ total }, shard): undefined => {
    totals[shard] = checkFinite('job', 'total', total);
  });
  return totals;
}

/** The values of these rows, one after another. */
export function* fetchRows(shards: Shards, places: readonly Place[]): Plan<Float64Array> {
  const { cols } = shards;
  const out = allocate('float64', places.length * cols, 'kmeans');
  const wanted = shards.rows.map((): number[] => []);
  for (const [at, { shard }] of places.entries()) wanted[shard].push(at);
  const requests = wanted.map((ats) =>
    ats.length > 0 ? { rows: ats.map((at) => places[at].row) } : undefined,
  );
  yield* shards.ask('rows', requests, ({ values }, shard): undefined => {
    const { data } = checkArray('values', values, 'float64', [wanted[shard].length, cols]);
    for (const [i, at] of wanted[shard].entries())
      out.set(data.subarray(i * cols, (i + 1) * cols), at * cols);
  });
  return out;
}
