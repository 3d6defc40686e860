// The plans over shards, answered in this process: in any order, by shards that forget at any time.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as nd from '../../src/internal.js';

async function run<Result>(plan: nd.Plan<Result>): Promise<Result> {
  let state = plan.next();
  while (!state.done) {
    const item = state.value;
    try {
      const chunks =
        'promise' in item
          ? undefined
          : Array.from({ length: item.chunks }, (_, i) => item.task.run(item.args, i));
      state = plan.next(chunks ?? (await (item as nd.Wait).promise));
    } catch (error) {
      state = plan.throw(error);
    }
  }
  return state.value;
}

const segmentMemory = [];

/** With `chance`, shards answer out of order, lose what they kept, and lack room. */
function shardsOf(rows: nd.NDArray, cuts: number[], chance?: () => number) {
  const ends = [0, ...cuts.toSorted((a, b) => a - b), rows.shape[0]];
  const sources = ends.slice(1).map((end, at) => rows.slice(`${ends[at]}:${end}`));
  const kept = sources.map(() => new Map());
  const labels: nd.NDArray[] = [];
  const kinds = new Set<string>();
  const shards: nd.Shards = {
    rows: sources.map(({ shape }) => shape[0]),
    cols: rows.shape[1],
    *ask(kind, requests, take) {
      kinds.add(kind);
      const order = sources.map((_, shard) => [shard, chance?.() ?? shard]).sort((a, b) => a[1] - b[1]);
      for (const [shard] of order.filter(([shard]) => requests[shard])) {
        const memory = {
          segmentMemory,
          take: (name: string) =>
            [chance?.() < 0.3 ? undefined : kept[shard].get(name), kept[shard].delete(name)][0],
          hasRoom: () => !(chance?.() < 0.3),
          keep: (name: string, value: unknown) => void kept[shard].set(name, value),
        };
        const answer = () =>
          nd.ANSWERS[kind]({ source: sources[shard], memory, run: 'r', threads: 1 }, requests[shard]);
        if (chance?.() < 0.2) yield* answer();
        const reply = yield* answer();
        if (kind === 'finish') labels[shard] = reply.labels;
        yield* take(reply, shard) ?? [];
      }
    },
  };
  return { shards, labels, kinds };
}

const chanceFrom = (seed: number) => {
  const values = nd.rng(seed).random([997]).data;
  let at = 0;
  return () => values[at++ % values.length];
};

async function cluster(rows: nd.NDArray, cuts: number[], options: nd.KmeansOptions, chance?: () => number) {
  const { shards, labels, kinds } = shardsOf(rows, cuts, chance);
  const result = await run(nd.shardedKmeansPlan(shards, await run(nd.toShardedKmeans(options))));
  return {
    kinds,
    result: { ...result, centroids: result.centroids.toArray(), labels: nd.concatenate(labels).toArray() },
  };
}

async function expectAsOneMachine(
  rows: nd.NDArray,
  cuts: number[],
  options: nd.KmeansOptions,
  chance: () => number,
) {
  const { result, kinds } = await cluster(rows, cuts, options);
  expect((await cluster(rows, cuts, options, chance)).result).toEqual(result);
  const local = nd.kmeans(rows, { init: 'k-means||', ...options });
  expect(result).toMatchObject({
    labels: local.labels.toArray(),
    iterations: local.iterations,
    converged: local.converged,
  });
  expect(nd.allclose(result.centroids, local.centroids, { rtol: 2 ** -50, atol: 0 })).toBe(true);
  expect(Math.abs(result.inertia - local.inertia)).toBeLessThanOrEqual(1e-12 * local.inertia);
  return kinds;
}

const problems = fc.record({
  seed: fc.nat(1000),
  count: fc.integer({ min: 12, max: 500 }),
  cols: fc.constantFrom(1, 2, 5, 40),
  dtype: fc.constantFrom('float32', 'float64', 'int8'),
  cuts: fc.array(fc.nat(100), { maxLength: 4 }),
  k: fc.integer({ min: 1, max: 12 }),
});

function draw({ seed, count, cols, dtype, cuts }) {
  const rows = nd.rng(seed).normal([count, cols]).multiply(2).astype(dtype);
  return { rows, cuts: cuts.map((share) => Math.floor((count * share) / 100)) };
}

test('a search of shards is that of their rows joined', async () => {
  const metrics = fc.constantFrom('euclidean', 'sqeuclidean', 'cosine', 'manhattan', 'dot');
  const property = fc.asyncProperty(problems, metrics, async (problem, metric) => {
    const { rows, cuts } = draw(problem);
    const [queries, options] = [rows.slice('::7'), { k: problem.k, metric }];
    const { shards } = shardsOf(rows, cuts, chanceFrom(problem.seed));
    const found = await run(nd.shardedKnnPlan(shards, await run(nd.toShardedKnn(queries, options))));
    const expected = nd.knn(rows, queries, options);
    expect(found.indices.toArray()).toEqual(expected.indices.toArray());
    expect(found.distances.toArray()).toEqual(expected.distances.toArray());
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('row numbers pass 2³¹ and 2³², and ties there still go to the lowest', async () => {
  const most = 2 ** 31 - 1;
  const shards: nd.Shards = {
    rows: [most, most, most],
    cols: 1,
    *ask(_kind, _requests, take) {
      for (const shard of [2, 0, 1]) {
        const indices = nd.array([[most - 1, 5, 6, 7]], { dtype: 'int32' });
        yield* take({ indices, distances: nd.array([[1, 4 - shard, 8, 9]]) } as never, shard);
      }
    },
  };
  const { indices, distances } = await run(
    nd.shardedKnnPlan(shards, await run(nd.toShardedKnn([0], { k: 4 }))),
  );
  expect(indices.toArray()).toEqual([[most - 1, 2 * most - 1, 3 * most - 1, 2 * most + 5]]);
  expect(distances.toArray()).toEqual([[1, 1, 1, 2]]);
});

test('k-means over shards is that of one machine, and its bits do not depend on what shards keep', async () => {
  const stops = fc.record({
    tolerance: fc.constantFrom(0, 1e-4, 0.05),
    maxIterations: fc.constantFrom(1, 3, 300),
  });
  const property = fc.asyncProperty(problems, stops, async (problem, stop) => {
    const { rows, cuts } = draw(problem);
    await expectAsOneMachine(
      rows,
      cuts,
      { k: problem.k, seed: problem.seed, ...stop },
      chanceFrom(problem.seed),
    );
  });
  await fc.assert(property, { seed: 2, numRuns: 30 });
});

test('empty clusters take the same points as on one machine', async () => {
  const property = fc.asyncProperty(problems, async (problem) => {
    const { rows, cuts } = draw(problem);
    const init = nd.zeros([problem.k + 1, problem.cols]).slice(':12');
    const kinds = await expectAsOneMachine(rows, cuts, { init, maxIterations: 20 }, chanceFrom(problem.seed));
    expect(kinds).toContain('farthest');
  });
  await fc.assert(property, { seed: 3, numRuns: 30 });
});

test('a sum that a huge point has passed through is taken afresh', async () => {
  const rows = nd.array([[1e-9], [1e30], [0.1], [3e-9], [7.7e60], [0.3], [5e-20], [1.1e30]]);
  const kinds = await expectAsOneMachine(
    rows,
    [3, 6],
    { init: [[0], [-1], [-2]], tolerance: 0 },
    chanceFrom(1),
  );
  expect(kinds).toContain('resum');
});

test('a shard of several segments gives the bits of one that is whole, and names a bad row', async () => {
  const rows = nd.rng(4).normal([34_000, 128]);
  const options = { k: 3, maxIterations: 2 };
  const alwaysForgets = () => 0.25;
  expect((await cluster(rows, [], options, alwaysForgets)).result).toEqual(
    (await cluster(rows, [], options)).result,
  );
  rows.set(33_500, 2, Number.NaN);
  await expect(cluster(rows, [], options, alwaysForgets)).rejects.toThrow(/NaN at row 33500, column 2/);
});
