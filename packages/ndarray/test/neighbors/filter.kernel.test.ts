// The bounds of docs/exactness.md, on the kernels themselves.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runInline } from '../../src/core/plan.js';
import { recordWords } from '../../src/kernels/distance-contract.js';
import { METRICS } from '../../src/kernels/metrics.js';
import { chooseFrame } from '../../src/rows/frame.js';
import { RowReader } from '../../src/rows/matrix.js';
import { addon, kernels, openLists, overstated } from './kernels.js';
import { distance } from './naive.js';
import { KINDS, sample } from './samples.js';

const { filter } = kernels;

function quantiseBoth(queries, data, metric, bits) {
  const frame = runInline(chooseFrame(data, metric));
  const [m, cols] = queries.shape;
  const { toEuclidean } = METRICS[metric].filter;
  const frames = [toEuclidean ? frame : { centre: new Float64Array(cols), unit: 1, normalise: true }, frame];
  const [records, panels] = [queries, data].map((matrix, asPanels) => {
    const out = new Int32Array((matrix.shape[0] + 16) * recordWords(cols, bits));
    filter.quantise(
      new RowReader().range(matrix, 0, matrix.shape[0]),
      frames[asPanels],
      bits,
      asPanels === 1,
      out,
    );
    return out;
  });
  const targets = data.toArray();
  const bounded = (q, x) => {
    if (toEuclidean) return toEuclidean(distance(q, x, metric));
    const moved = x.map((value, c) => value - frame.centre[c]);
    return (2 * distance(q, moved, 'dot')) / (Math.hypot(...q) || 1);
  };
  const opening = toEuclidean ? {} : { productSlack: 0 };
  const truth = queries.toArray().map((q) => targets.map((x) => bounded(q, x) * frame.unit));
  return { truth, panels, open: () => openLists(filter, records, m, cols, bits, opening) };
}

test.skipIf(!filter)('bounds hold, and no target within a limit is missed', () => {
  const problem = fc.record({
    kinds: fc.array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 2 }),
    metric: fc.constantFrom('euclidean', 'sqeuclidean', 'cosine', 'dot'),
    dtype: fc.constantFrom('float32', 'float64', 'uint8'),
    bits: fc.constantFrom(...filter.widths),
    cols: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(500)),
    rows: fc.integer({ min: 1, max: 90 }),
    queries: fc.integer({ min: 1, max: 8 }),
    limit: fc.constantFrom(
      () => Infinity,
      (row) => row[0],
      (row) => Math.min(...row),
    ),
    rank: fc.constantFrom(0, 1, 2, 7, 50),
    seed: fc.nat(),
  });
  const property = fc.property(
    problem,
    ({ kinds, metric, dtype, bits, cols, rows, queries, limit, rank, seed }) => {
      const [a, b] = [
        sample(kinds[0], queries, cols, seed + (seed % 2), dtype),
        sample(kinds.at(-1), rows, cols, seed, dtype),
      ];
      const { truth, panels, open } = quantiseBoth(a, b, metric, bits);
      expect(overstated(open, panels, truth)).toEqual([]);
      const [lists, limits] = [open(), Float64Array.from(truth, limit)];
      lists.scan(panels, rows, limits, rank);
      const best = rank > 0 ? lists.take(limits, rank) : truth.map(() => []);
      const rest = lists.take(limits, 0);
      truth.forEach((row, slot) => {
        const within = [...row.keys()].filter((target) => row[target] <= limits[slot]);
        expect([...best[slot], ...rest[slot]]).toEqual(expect.arrayContaining(within));
        // Both rest on upper bounds: a limit that fell, and candidates that were taken as sure.
        if (limits[slot] < limit(row)) expect(within.length).toBeGreaterThanOrEqual(Math.max(rank, 1));
        expect(within).toEqual(expect.arrayContaining(best[slot]));
        if (best[slot].length > 0) expect(best[slot].length).toBeGreaterThanOrEqual(rank);
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 * Number(process.env.PROPERTY_RUNS ?? 1), unbiased: true });
});

test.skipIf(!filter).each(filter?.widths ?? [16])('%i bits rule out nearly all of ordinary data', (bits) => {
  const { panels, open } = quantiseBoth(
    sample('offset', 20, 64, 1),
    sample('offset', 500, 64, 2),
    'euclidean',
    bits,
  );
  const [lists, limits] = [open(), new Float64Array(20).fill(Infinity)];
  lists.scan(panels, 500, limits, 1);
  expect(lists.take(limits, 0).flat().length).toBeLessThan(
    3 * (bits === 8 ? kernels.cost.coarseness : 1) * 20,
  );
});

// A narrow sum overflows first where large codes of one sign lie together, and meet their like.
test.skipIf(!filter)('rows of any mix of large codes are bounded rightly', () => {
  const shape = fc.record({
    sign: fc.constantFrom(-1, 1),
    start: fc.nat(40),
    length: fc.integer({ min: 1, max: 70 }),
    columns: fc.integer({ min: 1, max: 15 }),
    flips: fc.constantFrom(2, 3, 5, 8, Infinity),
  });
  const row = ({ sign, start, length, columns, flips }, cols) =>
    Array.from({ length: cols }, (_, c) =>
      c >= start && c < start + length && columns & (1 << (c % 4)) ? (c % flips === 1 ? -sign : sign) : 0,
    );
  const shapes = fc.array(shape, { minLength: 1, maxLength: 6 });
  const property = fc.property(shapes, fc.integer({ min: 1, max: 110 }), (some, cols) => {
    const rows = some.flatMap((one) => [row(one, cols), row({ ...one, sign: -one.sign }, cols)]);
    const from = { data: Float64Array.from(rows.flat()), offset: 0, stride: cols, rows: rows.length, cols };
    const [bits] = filter.widths;
    const [records, panels] = [false, true].map((asPanels) => {
      const out = new Int32Array(16 * recordWords(cols, bits));
      filter.quantise(
        from,
        { centre: new Float64Array(cols), unit: 1, normalise: false },
        bits,
        asPanels,
        out,
      );
      return out;
    });
    const truth = rows.map((a) => rows.map((b) => distance(a, b, 'euclidean')));
    const open = () => openLists(filter, records, rows.length, cols, bits);
    expect(overstated(open, panels, truth)).toEqual([]);
    // Nor is a distance understated: only equal rows are within 0.
    const [lists, limits] = [open(), new Float64Array(rows.length)];
    lists.scan(panels, rows.length, limits, 0);
    expect(
      lists.take(limits, 0).flatMap((targets, slot) => targets.filter((t) => truth[slot][t] > 0)),
    ).toEqual([]);
  });
  fc.assert(property, { seed: 3, numRuns: 150 * Number(process.env.PROPERTY_RUNS ?? 1) });
});

test.skipIf(!filter)('gains are within their errors, and no won row is missed', () => {
  const problem = fc.record({
    kind: fc.constantFrom(...Object.keys(KINDS)),
    cols: fc.integer({ min: 1, max: 40 }),
    rows: fc.integer({ min: 1, max: 90 }),
    count: fc.integer({ min: 1, max: 16 }),
    bits: fc.constantFrom(...filter.widths),
    seed: fc.nat(),
  });
  const property = fc.property(problem, ({ kind, cols, rows, count, bits, seed }) => {
    const [points, candidates] = [
      sample(kind, rows, cols, seed),
      sample(kind, count, cols, seed + (seed % 2)),
    ];
    const frame = runInline(chooseFrame(points, 'sqeuclidean'));
    const words = recordWords(cols, bits);
    const [records, panel] = [new Int32Array(rows * words), new Int32Array(16 * words)];
    filter.quantise(new RowReader().range(points, 0, rows), frame, bits, false, records);
    filter.quantise(new RowReader().range(candidates, 0, count), frame, bits, true, panel);
    const truth = points.toArray().map((x) => candidates.toArray().map((y) => distance(x, y, 'sqeuclidean')));
    // One candidate wins each row, in most runs only just.
    const closest = Float64Array.from(truth, (row, i) => row[i % count] * (seed % 3 ? 1 + 2 ** -40 : 3));
    const [closer, sums] = [new Uint16Array(rows), new Float64Array(2 * count)];
    const weights =
      seed % 5 < 2
        ? undefined
        : closest.map((_, i) => [0, 1e-30, 0.3, 1.9][(i * i + seed) % 4] * (1 + i / 1e4));
    filter.gains({ bits, records, words, panel, unit: frame.unit, closest, weights, closer, sums });
    for (let j = 0; j < count; j++) {
      expect(truth.filter((row, i) => row[j] < closest[i] && !(closer[i] & (1 << j)))).toEqual([]);
      const gain =
        truth.reduce((sum, row, i) => sum + Math.max(closest[i] - row[j], 0) * (weights?.[i] ?? 1), 0) *
        frame.unit ** 2;
      if (kind === 'gaussian' && bits === 16) expect(sums[count + j]).toBeLessThan(0.1 * rows * cols);
      if (Number.isFinite(sums[j] + sums[count + j]))
        expect(Math.abs(gain - sums[j])).toBeLessThanOrEqual(sums[count + j] + 2 ** -140 * rows);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 150 * Number(process.env.PROPERTY_RUNS ?? 1), unbiased: true });
});

test.skipIf(!addon)('the addon checks lengths, offsets and indices', () => {
  const from = { data: new Float64Array(12), offset: 0, stride: 4, rows: 3, cols: 4 };
  const list = Int32Array.of(0, 2);
  const rows = { from, list };
  const out = new Float64Array(6);
  const scan = {
    slots: Int32Array.of(0, 1),
    limits: out,
    firstTarget: 0,
    hits: new Float64Array(24),
  };
  const frame = { centre: new Float64Array(4), unit: 1, normalise: false };
  const quantised = openLists(filter, new Int32Array(12), 2, 4, 16);
  const calls = [
    ...[
      { offset: 1 },
      { offset: -1 },
      { stride: -4 },
      { rows: 4 },
      { cols: 5 },
      { offset: 0.5 },
      { data: new Int32Array(12) },
    ].map((change) => () => kernels.pairs(METRICS.cosine, { from: { ...from, ...change }, list }, rows, out)),
    () => kernels.pairs(METRICS.cosine, { from, list: Int32Array.of(0, 3) }, rows, out),
    () => kernels.pairs(METRICS.cosine, { from, list: Int32Array.of(0, -1) }, rows, out),
    () => kernels.pairs(METRICS.cosine, rows, rows, out.subarray(5)),
    () => kernels.open(METRICS.cosine, rows).distances(from, out, 4),
    () => kernels.open(METRICS.cosine, rows).scan(from, { ...scan, hits: out }, true),
    () => kernels.open(METRICS.cosine, rows).scan(from, { ...scan, slots: list }, true),
    () => kernels.accumulate(rows, Int32Array.of(0, ~1), new Float64Array(12)),
    () => filter.quantise(from, frame, 16, true, new Int32Array(95)),
    () => filter.quantise(from, { ...frame, centre: out.subarray(3) }, 16, false, new Int32Array(18)),
    ...[
      { records: new Int32Array(35) },
      { panel: new Int32Array(95) },
      { closer: new Uint16Array(5) },
      { sums: new Float64Array(34) },
    ].map(
      (change) => () =>
        filter.gains({
          bits: 16,
          records: new Int32Array(36),
          words: 6,
          panel: new Int32Array(96),
          unit: 1,
          closest: out,
          closer: new Uint16Array(6),
          sums: out.slice(),
          ...change,
        }),
    ),
    () => quantised.scan(new Int32Array(95), 3, out, 1),
    () => openLists(filter, new Int32Array(11), 2, 4, 16).scan(new Int32Array(96), 3, out, 1),
    () => quantised.take(out.subarray(5), 0),
  ];
  for (const call of calls) expect(call).toThrow(expect.objectContaining({ code: 'ERR_NDSHARE_NATIVE' }));
  expect(quantised.scan(new Int32Array(96), 3, out, 1).added).toBe(6);
});
