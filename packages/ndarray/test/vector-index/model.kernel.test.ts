// Random histories of an index, against a Map of plain rows.
import fc from 'fast-check';
import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { afterAll, expect, test } from 'vitest';
import { scratch } from '../io/scratch.js';
import { distance } from '../neighbors/naive.js';
import { METRICS, sample } from '../neighbors/samples.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);
const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

const seed = fc.nat();
const size = fc.constantFrom(1, 1, 2, 17, 90, 400);
const search = fc.record({
  op: fc.constant('search'),
  seed,
  count: fc.constantFrom(1, 1, 1, 4),
  k: fc.constantFrom(1, 3, 10, 70),
  mode: fc.constantFrom('exact', 'exact', 'exact', 'radius', 'probes', 'recall'),
  among: fc.constantFrom('all', 'all', 'ids', 'subset'),
  pooled: fc.constantFrom(true, true, false),
});
const operation = fc.oneof(
  { weight: 10, arbitrary: search },
  {
    weight: 5,
    arbitrary: fc.record({ op: fc.constantFrom('add', 'add', 'replace', 'count up'), size, seed }),
  },
  { weight: 3, arbitrary: fc.record({ op: fc.constant('remove'), size, seed }) },
  { weight: 2, arbitrary: fc.record({ op: fc.constant('train'), seed, pooled: fc.boolean() }) },
  {
    weight: 3,
    arbitrary: fc.record({ op: fc.constantFrom('subset', 'bad batch', 'save', 'pause', 'pause'), seed }),
  },
);
const history = fc.record({
  metric: fc.constantFrom(...METRICS),
  dtype: fc.constantFrom('float32', 'float32', 'float64', 'int8'),
  kind: fc.constantFrom('gaussian', 'ties', 'farClusters', 'duplicates', 'zeroRows', 'offset', 'hugeRow'),
  cols: fc.constantFrom(2, 9, 40),
  operations: fc.array(operation, { minLength: 40, maxLength: 40 }),
});

class Trial {
  model = new Map();
  pending = [];
  named = 0;
  path = scratch();

  constructor({ metric, dtype, kind, cols }) {
    Object.assign(this, { metric, dtype, cols, kind: dtype === 'int8' ? 'ties' : kind });
    this.index = new nd.VectorIndex({ dimensions: cols, metric, dtype });
    this.subset({ seed: 0 });
  }

  rows(count, seed) {
    return sample(this.kind, count, this.cols, seed, this.dtype);
  }

  /** Ids of both types: known, removed and yet to come, some of them twice. */
  someIds(count, seed) {
    const draws = nd
      .rng(seed)
      .integers(0, this.named + 200, [count])
      .toArray();
    return draws.map((draw) => (draw % 2 ? `id ${draw}` : draw / 2));
  }

  put(rows, ids) {
    const added = this.index.add(rows, { ids });
    if (ids) expect(added).toEqual(ids);
    else expect(added.filter((id) => this.model.has(id))).toEqual([]);
    for (const [i, row] of rows.toArray().entries()) {
      this.model.delete(added[i]);
      this.model.set(added[i], row);
    }
    rows.fill(1);
  }

  add({ size, seed }) {
    const draws = Array.from({ length: size }, () => this.named++);
    this.put(
      this.rows(size, seed),
      draws.map((draw) => (draw % 2 ? `id ${draw}` : draw / 2)),
    );
  }

  replace({ size, seed }) {
    this.put(this.rows(size, seed), this.someIds(size, seed));
  }

  'count up'({ size, seed }) {
    this.put(this.rows(size, seed));
  }

  remove({ size, seed }) {
    const ids = this.someIds(size, seed);
    expect(this.index.remove(ids)).toBe(ids.filter((id) => this.model.delete(id)).length);
  }

  'bad batch'({ seed }) {
    const rows = this.rows(20, seed).astype('float64');
    rows.set(19, 1, NaN);
    expect(() => this.index.add(rows, { ids: this.someIds(20, seed) })).toThrow('NaN');
  }

  subset({ seed }) {
    const ids = this.someIds(seed % 2 ? 30 : 2000, seed);
    this.prepared = { ids, subset: this.index.subset(ids) };
  }

  train({ seed, pooled }) {
    const options = { partitions: Math.min(this.model.size, [1, 3, 5, 40][seed % 4]), seed };
    if (this.model.size === 0) return;
    if (pooled) this.pending.push(pool.train(this.index, options));
    else this.index.train(options);
  }

  async save() {
    const saved = io.saveIndex(this.path, this.index);
    const { partitions } = this.index;
    // What happens after the call is not in the file.
    this.index.remove([...this.model.keys()].slice(1));
    this.index.add(this.rows(3, 1));
    await saved;
    this.index = await io.loadIndex(this.path);
    expect(this.index.partitions).toBe(partitions);
    this.prepared.subset = this.index.subset(this.prepared.ids);
  }

  pause() {
    return new Promise((resolve) => setImmediate(resolve));
  }

  search({ seed, count, k, mode, among, pooled }) {
    const queries = sample(this.kind, count, this.cols, seed, seed % 2 ? 'float64' : 'float32');
    const ids = { ids: this.someIds(50, seed), subset: this.prepared.ids }[among];
    const allowed = ids && new Set(ids);
    const rows = [...this.model].filter(([id]) => allowed?.has(id) ?? true);
    const ranked = queries
      .toArray()
      .map((query) =>
        rows.map(([id, row]) => ({ id, d: distance(query, row, this.metric) })).sort((a, b) => a.d - b.d),
      );
    const radius = ranked[0][Math.min(k, rows.length - 1)]?.d ?? 1;
    const options = {
      exact: { k },
      radius: { radius },
      probes: { k, probes: 2 },
      recall: { k, recall: 0.8 },
    }[mode];
    options.among = among === 'subset' ? this.prepared.subset : ids;
    const check = (found) => {
      const distances = mode === 'radius' ? found.distances : found.distances.toArray();
      const expected = ranked.map((all, q) => {
        if (mode === 'radius') return all.filter(({ d }) => d <= radius);
        if (mode === 'exact') return all.slice(0, k);
        // Whichever rows were found: enough of them, each once, in order and at their true distances.
        expect(found.ids[q]).toHaveLength(Math.min(k, all.length));
        return all.filter(({ id }) => found.ids[q].includes(id));
      });
      expect(found.ids).toEqual(expected.map((all) => all.map(({ id }) => id)));
      expect(distances).toEqual(expected.map((all) => all.map(({ d }) => d)));
    };
    if (pooled) this.pending.push(pool.search(this.index, queries, options).then(check));
    else check(this.index.search(queries, options));
  }
}

test('an index agrees with a Map, also while searches and training are under way', async () => {
  const property = fc.asyncProperty(history, async ({ operations, ...settings }) => {
    const trial = new Trial(settings);
    for (const operation of operations) {
      const waiting = trial[operation.op](operation);
      trial.pending.at(-1)?.catch(() => {});
      if (waiting) await waiting;
      expect(trial.index.size).toBe(trial.model.size);
    }
    await Promise.all(trial.pending);
    const { index, model } = trial;
    expect(index.ids()).toEqual([...model.keys()]);
    for (const id of trial.someIds(20, 1))
      expect([index.has(id), index.get(id)?.toArray()]).toEqual([model.has(id), model.get(id)]);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 * RUNS, unbiased: true, endOnFailure: true });
});
