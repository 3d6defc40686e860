import { createHash } from 'node:crypto';
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { RandomBits } from '../../src/core/random.js';

/** Fails unless the counts fit the probabilities: χ² may lie up to five deviations above its mean. */
function expectFit(bins: Iterable<number>, probabilities: number[]) {
  const counts = probabilities.map(() => 0);
  let total = 0;
  for (const bin of bins) {
    counts[bin]++;
    total++;
  }
  expect(counts.length).toBe(probabilities.length);
  const chi2 = probabilities.reduce(
    (sum, p, i) => sum + ((counts[i] - total * p) ** 2 / (total * p) || 0),
    0,
  );
  const freedom = probabilities.length - 1;
  expect(chi2).toBeLessThan(freedom + 5 * Math.sqrt(2 * freedom));
}

const even = (n: number) => Array<number>(n).fill(1 / n);

describe('the stream', () => {
  test('is xoshiro128**', () => {
    const bits = new RandomBits(0);
    bits.state.set([1, 2, 3, 4]);
    // Worked from the definition: the output is rotl(5 * s[1], 7) * 9.
    expect([1, 2, 3, 4].map(() => bits.uint32())).toEqual([11520, 0, 5927040, 70819200]);
  });

  // Users rely on these values. If this fails, mend the code and leave the digest.
  test('never changes', () => {
    const rng = nd.rng(2 ** 40 + 42);
    const hash = createHash('sha256');
    const draws = [
      rng.random(100),
      rng.random(100, { dtype: 'float32' }),
      rng.uniform(-3, 5, 100),
      rng.normal(1, 2, 100_000),
      rng.integers(-5, 1e9, 100),
      rng.integers(0, 1e15, 100, { dtype: 'int64' }),
      rng.integers(0n, 3n << 62n, 100, { dtype: 'uint64' }),
      rng.permutation(100),
      rng.choice(1000, 20),
      rng.choice(1000, 20, { replace: false }),
      rng.choice(5, 100, { p: [0.1, 0.2, 0, 0.3, 0.4] }),
      rng.choice(5, 4, { p: [0.1, 0.2, 0, 0.3, 0.4], replace: false }),
    ];
    for (const { data } of draws) hash.update(data);
    expect(hash.digest('hex').slice(0, 24)).toBe('2617feb4cbee84809cc0ed05');
  });

  test('does not depend on how draws are batched or spelled', () => {
    const [a, b] = [nd.rng(1), nd.rng(1)];
    expect(a.normal(3, 2, 5000).toArray()).toEqual([b.normal(3, 2), ...b.normal(4999, { loc: 3, scale: 2 })]);
    expect(a.random(2).toArray()).toEqual([b.random(), b.uniform()]);
    expect(a.integers(0, 9, 3).toArray()).toEqual([b.integers(9), ...b.integers([2], { high: 9 })]);
    expect(a.choice(9, 3).toArray()).toEqual(b.choice(9, { size: 3 }).toArray());
    // A small sample remembers its swaps, and a large one lays out the population.
    expect(a.choice(4000, 120, { replace: false }).toArray()).toEqual(
      b.permutation(4000).slice(':120').toArray(),
    );
  });

  test('neighbouring seeds give unrelated first values', () => {
    for (const step of [1, -1, 2 ** 32]) {
      expectFit(
        Array.from({ length: 5000 }, (_, i) => nd.rng(i * step).integers(20)),
        even(20),
      );
    }
    expect(nd.rng().random()).not.toBe(nd.rng().random());
  });
});

describe('distributions', () => {
  const rng = nd.rng(7);

  test.each(['float32', 'float64'] as const)('uniform %s', (dtype) => {
    expectFit(
      rng.uniform(10, 60, 100_000, { dtype }).data.map((x) => Math.floor(x - 10)),
      even(50),
    );
  });

  test('normal, far into both tails', () => {
    // Bins of 0.1 by Simpson's rule on the density; the outermost take everything past ±4.
    const density = (x: number) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
    const binOf = (x: number) => Math.min(Math.max(Math.floor(10 * x) + 41, 0), 81);
    const probabilities = Array<number>(82).fill(0);
    for (let x = -8.95; x < 9; x += 0.1) {
      probabilities[binOf(x)] += (density(x - 0.05) + 4 * density(x) + density(x + 0.05)) / 60;
    }
    expectFit(rng.normal(3_000_000).data.map(binOf), probabilities);
  });

  test.each([3n, 3n << 30n, 3n << 51n, 3n << 62n])(
    'integers below %s, where a remainder would be biased',
    (high) => {
      const values = rng.integers(0n, high, 6000, { dtype: 'uint64' });
      expectFit(
        [...values].map((x) => Number((3n * x) / high)),
        even(3),
      );
    },
  );

  test('integers reach both limits of their dtype', () => {
    expect(new Set(rng.integers(-128, 128, 5000, { dtype: 'int8' })).size).toBe(256);
  });

  test('every order is equally likely', () => {
    const orders = ['012', '021', '102', '120', '201', '210'];
    expectFit(
      Array.from({ length: 6000 }, () => orders.indexOf(rng.permutation(3).data.join(''))),
      even(6),
    );
  });

  test('weighted choice, with and without replacement', () => {
    const p = [0.1, 0, 0.2, 0.7, 0];
    expectFit(rng.choice(5, 20_000, { p }).data, p);
    const pairs = Array.from({ length: 5000 }, () => rng.choice(5, 2, { p, replace: false }).data);
    const joint = p.flatMap((first, i) =>
      p.map((second, j) => (i === j ? 0 : (first * second) / (1 - first))),
    );
    expectFit(
      pairs.map(([i, j]) => 5 * i + j),
      joint,
    );
  });
});

test('choice, permutation and shuffle move whole entries along an axis', () => {
  const a = nd.arange(12, { dtype: 'int8' }).reshape(2, 6);
  const order = nd.rng(5).permutation(6);
  const expected = a.take(order, { axis: 1 }).toArray();
  expect(nd.rng(5).permutation(a, { axis: 1 }).toArray()).toEqual(expected);
  expect(nd.rng(5).choice(a, 6, { axis: -1, replace: false }).toArray()).toEqual(expected);
  expect(nd.rng(5).choice(a.T).shape).toEqual([2]);
  expect(nd.rng(5).choice([4n])).toBe(4n);
  nd.rng(5).shuffle(a.T);
  expect(a.toArray()).toEqual(expected);
  for (const list of [[0, 1, 2, 3, 4, 5], Float32Array.of(0, 1, 2, 3, 4, 5)]) {
    nd.rng(5).shuffle(list);
    expect([...list]).toEqual(order.toArray());
  }
});

test.each<[(rng: nd.Rng) => unknown, RegExp]>([
  [() => nd.rng(0.5), /rng: seed is 0.5/],
  [(rng) => rng.random(2, { dtype: 'int8' as never }), /random: dtype is 'int8'/],
  [(rng) => rng.uniform(2, 1), /low is 2 but high is 1/],
  [(rng) => rng.normal(0, -1, 3), /scale is -1/],
  [(rng) => rng.normal([3], { mean: 1 } as never), /unknown option 'mean'/],
  [(rng) => rng.integers(3, 3), /high must be greater/],
  [(rng) => rng.integers(0, 257, 3, { dtype: 'uint8' }), /does not fit uint8/],
  [(rng) => rng.integers([3], {} as never), /high is undefined/],
  [(rng) => rng.choice([], 1), /there are 0 entries/],
  [(rng) => rng.choice(2, 3, { replace: false }), /size is 3 but there are 2 entries/],
  [(rng) => rng.choice(2, { p: [0.5, 0.6] }), /p sums to 1.1/],
  [(rng) => rng.choice(2, { p: [Number.NaN, 1] }), /p\[0\] is NaN/],
  [(rng) => rng.choice(2, 2, { p: [0, 1], replace: false }), /only 1 of p are above 0/],
  [(rng) => rng.shuffle(nd.broadcastTo(1, [3])), /write to a copy\(\)/],
])('a refusal takes nothing from the stream, case %#', (call, message) => {
  const rng = nd.rng(1);
  expect(() => call(rng)).toThrow(message);
  expect(rng.random()).toBe(nd.rng(1).random());
});
