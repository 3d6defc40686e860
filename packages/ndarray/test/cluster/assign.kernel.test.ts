// Assigners on their own: the test moves the centroids, and every step's labels and moves must be the plain loop's.
import * as nd from 'ndshare';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { preparePoints } from '../../src/cluster/point-set.js';
import { runInline } from '../../src/core/plan.js';
import { kernels } from '../neighbors/kernels.js';
import { distance, nearest } from '../neighbors/naive.js';
import { sample } from '../neighbors/samples.js';
import { blobs, bytes, dirty } from './points.js';

vi.mock('../../src/kernels/distance.js', async () => {
  const { kernels } = await import('../neighbors/kernels.js');
  return { distanceKernels: () => kernels };
});
vi.mock('../../src/rows/tuning.js', async (original) => ({
  ...(await original()),
  SPARE_RECORD_BYTES: 2 ** 15,
}));
vi.mock('../../src/cluster/tuning.js', async (original) => ({
  ...(await original()),
  ASSIGN_CHUNK_ROWS: 256,
  FOREST_CHUNK_ROWS: [256, 512],
}));

afterEach(() => vi.restoreAllMocks());

const widths = kernels.filter?.widths ?? [];
/** The widths that points meet in turn, when centroids are many. */
const cascade = kernels.cost.coarseness > 1 ? [16] : widths;
const { assignment } = kernels;

/** Returns a list that gets an entry for each call by which points meet centroids. */
function watch() {
  const calls = [];
  vi.spyOn(kernels, 'assignment').mockImplementation((bounds, groups) => {
    const real = assignment(bounds, groups);
    const groupCount = groups.drift.length - groups.order.length;
    return {
      ...real,
      byCodes(points, codes, everyGroup) {
        const left = real.byCodes(points, codes, everyGroup);
        calls.push({ method: codes.bits, points: points.length, left, everyGroup, groupCount });
        return left;
      },
      exactly(points, rows) {
        calls.push({ method: 'exact', points: points.length, data: rows.from.data, groupCount });
        real.exactly(points, rows);
      },
    };
  });
  return calls;
}

const methods = (calls) => [...new Set(calls.map(({ method }) => method))];
const total = (calls, field) => calls.reduce((sum, call) => sum + call[field], 0);

/** An assigner on uncleared memory. Each of its methods checks one step, and returns the calls that it made. */
function open(data, start, points = runInline(preparePoints(data, start.shape[0], false, dirty))) {
  const [rows, cols] = [data.toArray(), data.shape[1]];
  const centroids = start.astype('float64').copy();
  const labels = new Int32Array(rows.length).fill(-1);
  const assigner = runInline(points.assigner(centroids.data, labels));
  const calls = watch();
  const random = nd.rng(5);
  const assign = () => {
    const before = [...labels];
    const lengths = runInline(assigner.assign(data, 0, points.moves));
    const expected = nearest(rows, centroids.toArray());
    expect([...labels]).toEqual(expected);
    const listed = lengths.flatMap((length, chunk) =>
      Array.from({ length }, (_, i) => {
        const at = 2 * chunk * assigner.chunkRows + i;
        return `${points.moves.rows[at]} ${points.moves.clusters[at]}`;
      }),
    );
    const moves = expected.flatMap((label, p) =>
      label === before[p] ? [] : [...(before[p] < 0 ? [] : [`${p} ${~before[p]}`]), `${p} ${label}`],
    );
    expect(listed).toEqual(moves);
    return calls.splice(0);
  };
  const moveTo = (next) => {
    const before = centroids.toArray();
    centroids.assign(next);
    const shifts = Float64Array.from(centroids.toArray(), (to, i) => distance(to, before[i], 'sqeuclidean'));
    if (assigner.follow) runInline(assigner.follow(shifts));
    return assign();
  };
  return {
    points,
    assign,
    moveTo,
    nudge: (size) => moveTo(centroids.add(random.normal([start.shape[0], cols]).multiply(size))),
    /** As when an empty cluster takes a point. */
    relabel(point) {
      labels[point] = (labels[point] + 1) % start.shape[0];
      assigner.forget(point);
    },
  };
}

describe('bounds on groups', () => {
  test('spare most points after a small move, and give way to meeting all groups after a large one', () => {
    const data = blobs(700, 24, 160);
    const run = open(data, data.slice(':160'));
    const first = run.assign();
    expect(first[0].groupCount).toBeGreaterThan(1);
    run.nudge(0.01);
    const calm = run.nudge(0.01);
    expect(total(calm, 'points')).toBeLessThan(70);
    run.nudge(30);
    const stirred = run.nudge(30);
    const meetsAll = (calls) => calls.some(({ everyGroup }) => everyGroup);
    const native = kernels.cost.gather > 0;
    expect([first, calm, stirred].map(meetsAll)).toEqual([native, false, native]);
  });

  test('are set afresh for a point that was given another label', () => {
    const data = blobs(300, 24, 100);
    const run = open(data, data.slice(':100'));
    for (const size of [0, 0, 0]) run.nudge(size);
    for (const point of [0, 31, 32, 299]) run.relabel(point);
    run.nudge(0);
  });

  test('leave a tie between groups to the lowest number', () => {
    const data = sample('ties', 400, 6, 1);
    const run = open(data, sample('ties', 330, 6, 2));
    expect(run.assign()[0].groupCount).toBeGreaterThan(1);
    for (const seed of [3, 4]) run.moveTo(sample('ties', 330, 6, seed));
    run.moveTo(nd.zeros([330, 6]));
  });

  test.each([
    ['points', 'wildRow', 'gaussian'],
    ['centroids', 'gaussian', 'wildRow'],
    ['points and centroids', 'wildRow', 'wildRow'],
  ])('hold when some %s are too large for codes', (_, points, centroids) => {
    const run = open(sample(points, 200, 20, 1), sample(centroids, 130, 20, 2));
    expect(methods(run.assign())).toContain('exact');
    for (const size of [0.01, 1e60, 1]) run.nudge(size);
    run.moveTo(sample(centroids, 130, 20, 3));
  });
});

describe('codes', () => {
  test('of each width pass on only the points that they leave in doubt', () => {
    // Each centroid has a twin, which lies further off from one pair to the next, and the first few coincide.
    const data = blobs(384, 32, 192);
    const gaps = nd.array(Array.from({ length: 192 }, (_, i) => [i < 4 ? 0 : i < 30 ? 0.1 : 20]));
    const twins = data.slice(':192').add(sample('gaussian', 192, 32, 2).multiply(gaps));
    const calls = open(data, nd.concatenate([data.slice(':192'), twins])).assign();
    expect(methods(calls)).toEqual([...cascade, 'exact']);
    let left = 384;
    for (const method of methods(calls)) {
      const own = calls.filter((call) => call.method === method);
      expect(total(own, 'points')).toBe(left);
      if (method !== 'exact') expect(total(own, 'left')).toBeLessThan(left);
      left = total(own, 'left');
    }
  });

  test('are dropped if they tell too few centroids apart', () => {
    const data = sample('gaussian', 384, 32, 1);
    const run = open(data, sample('gaussian', 384, 32, 2).multiply(1e-9).add(1));
    expect(methods(run.assign())).toEqual([...cascade, 'exact']);
    expect(methods(run.nudge(1))).toEqual(['exact']);
  });

  test('of 8 bits are kept for bytes too many for 16, which are read in place', () => {
    const data = bytes(1000, 64, 20);
    const prepared = (seeds) => runInline(preparePoints(data, 20, seeds, dirty));
    const kept = ({ codes }) => codes?.records && codes.bits;
    const run = open(data, data.slice(':20'), prepared(true));
    expect(kept(run.points)).toBe(widths.includes(8) ? 8 : undefined);
    expect(kept(prepared(false))).toBe(cascade.includes(8) ? 8 : undefined);
    run.assign();
    run.nudge(3);
    const exact = run.moveTo(nd.tile(data.slice(':10'), [2, 1])).find(({ method }) => method === 'exact');
    if (kernels.tree) expect(exact.data.buffer).toBe(data.data.buffer);
  });

  test('tell short centroids apart in noise, and leave near ties to the loop', () => {
    const data = sample('gaussian', 300, 200, 1);
    const short = sample('gaussian', 12, 200, 2).multiply(1e-3);
    const run = open(data, short);
    const centre = run.points.codes?.frame.centre ?? new Float64Array(200);
    const start = short.add(nd.array([...centre]));
    const calls = run.moveTo(start);
    // The points' residuals alone are larger than the gaps between their distances.
    const measured = total(
      calls.filter(({ method }) => method === 'exact'),
      'points',
    );
    if (widths.length > 0) expect(measured).toBeLessThan(150);
    for (const size of [1e-6, 1e-3, 0.1]) run.nudge(size);
    run.moveTo(nd.tile(start.slice(':2'), [6, 1]).add(short.multiply(1e-7)));
  });
});

describe('few columns', () => {
  test.each([
    ['ties', 1, 9],
    ['gaussian', 2, 40],
    ['ties', 3, 30],
    ['duplicates', 2, 17],
    ['wildRow', 3, 70],
    ['offset', 3, 200],
  ])('%s, %i columns, k = %i', (kind, cols, k) => {
    const data = sample(kind, 1100, cols, 1);
    const forest = vi.spyOn(kernels, 'assignByTree');
    // So few points would not repay a forest.
    const always = kernels.forestFrom.map(() => [1, 0]);
    vi.spyOn(kernels, 'forestFrom', 'get').mockReturnValue(always);
    const run = open(data, sample(kind, k, cols, 2));
    run.assign();
    expect(forest.mock.calls.length).toBeGreaterThan(1);
    run.nudge(0.01);
    for (let point = 0; point < 1100; point += 99) run.relabel(point);
    run.nudge(0);
    const last = sample(kind, k, cols, 3);
    run.moveTo(last);
    // A restart finds the same labels again, and must not take them as set already.
    open(data, last, run.points).assign();
  });
});
