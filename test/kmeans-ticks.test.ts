import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseTicks } from '../examples/kmeans/ticks.js';

test.each<[number, number, string, string]>([
  [-5.5e7, 1.43e9, '0 200 400 600 800 1000 1200 1400', ' (millions)'],
  [-4000, 138_000, '0 20,000 40,000 60,000 80,000 100,000 120,000', ''],
  [1988, 2021, '1990 1995 2000 2005 2010 2015 2020', ''],
  [-0.25, 0.31, '-0.2 -0.1 0.0 0.1 0.2 0.3', ''],
  [-122.4211, -122.4189, '-122.4210 -122.4205 -122.4200 -122.4195 -122.4190', ''],
  [0.9e-12, 5.1e-12, '1 2 3 4 5', ' (in units of 1e-12)'],
  [1_700_000_001, 1_700_000_059, '10 20 30 40 50', ' − 1,700,000,000'],
  [1e9 - 0.0001, 1e9 + 0.0021, '0.0000 0.0005 0.0010 0.0015 0.0020', ' − 1,000,000,000'],
  [-1e15 - 4.5, -1e15 - 0.25, '-4 -3 -2 -1', ' + 1,000,000,000,000,000'],
])('the labels from %d to %d', (min, max, labels, unit) => {
  const scale = chooseTicks({ min, max });
  expect([scale.ticks.map(({ label }) => label).join(' '), scale.unit]).toEqual([labels, unit]);
});

/** The value that a reader takes a label for. */
function read(label: string, unit: string): number {
  const number = (text: string) => Number(text.replaceAll(',', ''));
  const [, sign, offset = '0', factor = '1'] =
    unit.match(/^(?: ([−+]) (\S+))?(?: \((?:in units of )?(\S+)\))?$/) ?? [];
  const times = { thousands: 1e3, millions: 1e6, billions: 1e9 }[factor] ?? Number(factor);
  return number(label) * times + (sign === '+' ? -1 : 1) * number(offset);
}

test('any range gets a few short, distinct labels that tell where they stand', () => {
  const mantissa = fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000);
  const ranges = fc
    .tuple(mantissa, mantissa, fc.integer({ min: -280, max: 290 }), fc.integer({ min: -15, max: 3 }))
    .map(([a, b, power, width]) => ({
      min: a * 10 ** power,
      max: (a + Math.abs(b) * 10 ** width) * 10 ** power,
    }))
    .filter(({ min, max }) => max > min);
  fc.assert(
    fc.property(ranges, ({ min, max }) => {
      const { ticks, unit } = chooseTicks({ min, max });
      expect(ticks.length).toBeGreaterThanOrEqual(3);
      expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
      for (const { share, label } of ticks) {
        expect(label).toMatch(/^[-\d,.]{1,9}$/);
        expect(Math.abs(share - 0.5)).toBeLessThan(0.501);
        const error = Math.abs(read(label, unit) - (min + share * (max - min)));
        expect(error).toBeLessThanOrEqual((max - min) / 1000 + 2 * Number.EPSILON * Math.abs(max));
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
