// Where a quantile lies among n sorted values, counted from 0. A fraction means between two of them.

type Rank = (n: number, q: number) => number;

function nearestEven(x: number): number {
  const up = Math.round(x);
  return up - x === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

/** Hyndman and Fan's continuous family: the k-th value is the quantile (k - α) / (n + 1 - α - β). */
const plotted =
  (alpha: number, beta: number): Rank =>
  (n, q) =>
    n * q + (alpha + q * (1 - alpha - beta)) - 1;

/** The methods that always give one of the elements. */
export const PICKING = {
  lower: (n: number, q: number): number => Math.floor((n - 1) * q),
  higher: (n: number, q: number): number => Math.ceil((n - 1) * q),
  nearest: (n: number, q: number): number => nearestEven((n - 1) * q),
  inverted_cdf: (n: number, q: number): number => Math.ceil(n * q - 1),
  closest_observation: (n: number, q: number): number => nearestEven(n * q) - 1,
};

const RANKS = {
  linear: (n: number, q: number): number => (n - 1) * q,
  ...PICKING,
  midpoint: (n: number, q: number): number => (PICKING.lower(n, q) + PICKING.higher(n, q)) / 2,
  averaged_inverted_cdf: (n: number, q: number): number =>
    Number.isInteger(n * q - 1) ? n * q - 0.5 : Math.ceil(n * q - 1),
  interpolated_inverted_cdf: plotted(0, 1),
  hazen: plotted(0.5, 0.5),
  weibull: plotted(0, 0),
  median_unbiased: plotted(1 / 3, 1 / 3),
  normal_unbiased: plotted(3 / 8, 3 / 8),
};

/** NumPy's ways to estimate a quantile. */
export type QuantileMethod = keyof typeof RANKS;

export const METHODS = Object.keys(RANKS) as QuantileMethod[];

export function rankOf(method: QuantileMethod, n: number, q: number): number {
  return Math.max(0, Math.min(n - 1, RANKS[method](n, q)));
}

/** The point a fraction `t` of the way from `a` to `b`, also where their distance is not finite. */
export function between(a: number, b: number, t: number): number {
  const gap = b - a;
  if (!Number.isFinite(gap)) return a * (1 - t) + b * t;
  if (t === 0.5 && Number.isFinite(a + b)) return (a + b) / 2;
  return t < 0.5 ? a + gap * t : b - gap * (1 - t);
}
