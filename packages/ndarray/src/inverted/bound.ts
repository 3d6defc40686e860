// How a float32 score bounds a distance from below. docs/sparse.md derives it.
import { type MetricSpec, SMALLEST } from '../kernels/metrics.js';

/** Each block is scaled so that its largest value is near 2⁴⁰, which leaves float32 room both ways. */
const TOP_EXPONENT = 40;

/** With a scaled query value above this, a score could overflow. */
export const MAX_WEIGHT = 2 ** 60;

/** Covers underflow in float32, in the units of a score, and in float64, in those of a distance. */
export const SCORE_UNDERFLOW = 2 ** -100;
export const DISTANCE_UNDERFLOW = 2 ** -1000;

/** From this many entries in a row, rounding errors have no useful bound. */
export const MAX_ENTRIES = 2 ** 22 - 8;

/** The share of a row's size that covers its part of all rounding errors. */
export function slackOf(entries: number): number {
  return (entries + 8) * 2 ** -22;
}

/** A power of two for a block whose largest magnitude is `largest`. Its square is within float64's range. */
export function scaleFor(largest: number): number {
  const exponent = largest > 0 ? TOP_EXPONENT - Math.ceil(Math.log2(largest)) : 0;
  return 2 ** Math.max(-500, Math.min(exponent, 500));
}

/** A row's score is its `start` plus its terms, and its distance is at least `base − gain × score`. */
export interface Scoring {
  /** Whether a term is the overlap of two values, or else their product. */
  readonly overlap: boolean;
  /** What the values of a row of this `size` are multiplied by, in a block of this `scale`. */
  factor(scale: number, size: number): number;
  start(scale: number, size: number, slack: number): number;
  /** For a query of this `size` and so many `entries`. */
  base(size: number, entries: number, scale: number): number;
  gain(scale: number): number;
}

const difference = (overlap: boolean, unit: (scale: number) => number): Scoring => ({
  overlap,
  factor: (scale) => scale,
  start: (scale, size, slack) => (size * unit(scale) * (slack - 1)) / 2,
  base: (size, entries) => size * (1 - slackOf(entries)),
  gain: (scale) => 2 / unit(scale),
});

export const SCORINGS: Record<MetricSpec['scoring'], Scoring> = {
  product: difference(false, (scale) => scale * scale),
  overlap: difference(true, (scale) => scale),
  angle: {
    overlap: false,
    factor: (_, size) => (size > 0 ? 1 / Math.sqrt(size) : 0),
    // A score only stays at -0 if the row shares nothing with the query.
    start: () => -0,
    base: (_, entries) => 1 - slackOf(entries),
    gain: () => 1,
  },
  dot: {
    overlap: false,
    factor: (scale) => scale,
    start: () => 0,
    // The terms' magnitudes add up to at most √(entries × size) × the block's largest value.
    base: (size, entries, scale) =>
      (-slackOf(entries) * Math.sqrt(entries) * (Math.sqrt(size) + SMALLEST) * 2 ** TOP_EXPONENT) / scale,
    gain: (scale) => 1 / (scale * scale),
  },
};
