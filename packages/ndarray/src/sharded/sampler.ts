// The points of k-means||, when they are in shards.

import { sum } from '../cluster/contract.js';
import type { Sampler } from '../cluster/oversampling.js';
import type { Plan } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { matrixOf } from '../rows/matrix.js';
import { checkArray, type Floats, firstRows, type Shards, toEach } from './contract.js';
import { askTotals, fetchRows } from './rounds.js';

export function shardSampler(shards: Shards, k: number): Sampler {
  const { cols } = shards;
  const rows = sum(shards.rows);
  let candidates: Floats;
  let totals: number[];
  return {
    rows,
    cols,
    weighted: false,
    *drawFirst(random, out): Plan<void> {
      const point = random.below(rows);
      const firsts = firstRows(shards);
      const shard = firsts.findLastIndex((first) => first <= point);
      out.set(yield* fetchRows(shards, [{ shard, row: point - firsts[shard] }]));
    },
    *meet(values): Plan<number> {
      candidates = matrixOf(values, cols);
      totals = yield* askTotals(shards, 'meet', { candidates, k });
      return sum(totals);
    },
    *draw(targets, out): Plan<number> {
      let [before, next] = [0, 0];
      const requests = totals.map((total) => {
        const own: number[] = [];
        while (targets[next] < before + total) own.push(targets[next++] - before);
        before += total;
        return own.length > 0 ? { candidates, k, targets: own } : undefined;
      });
      const drawn = totals.map((): Float64Array => new Float64Array());
      yield* shards.ask('draw', requests, ({ values }, shard): undefined => {
        drawn[shard] = checkArray('values', values, 'float64', [undefined, cols]).data;
      });
      let length = 0;
      for (const values of drawn) {
        out.set(values, length);
        length += values.length;
      }
      return length / cols;
    },
    *count(length): Plan<Float64Array> {
      const all = allocate('float64', length);
      const requests = toEach(shards, () => ({ candidates, k }));
      // Whole numbers add up the same in any order.
      yield* shards.ask('count', requests, ({ counts }): undefined => {
        const { data } = checkArray('counts', counts, 'float64', [length]);
        for (let i = 0; i < length; i++) all[i] += data[i];
      });
      return all;
    },
  };
}
