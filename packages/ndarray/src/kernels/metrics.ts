// All that the code knows about each metric. Nothing else compares a metric's name.
import {
  COSINE_ZERO,
  FINISH_COSINE,
  FINISH_NEGATED,
  FINISH_ROOT,
  FINISH_SUM,
  ROOT_TIE_FLOOR,
  ROOT_TIE_MARGIN,
  TERM_ABSOLUTE,
  TERM_PRODUCT,
  TERM_SQUARE,
} from './constants/distance.js';

/** How the distance between two rows is measured. */
export type Metric = 'euclidean' | 'sqeuclidean' | 'cosine' | 'manhattan' | 'dot';

export type Term = typeof TERM_SQUARE | typeof TERM_ABSOLUTE | typeof TERM_PRODUCT;

/** Values above this have squares far from underflow. */
export const SMALLEST = 1e-140;

export interface MetricSpec {
  readonly term: Term;
  readonly finish: typeof FINISH_SUM | typeof FINISH_ROOT | typeof FINISH_COSINE | typeof FINISH_NEGATED;
  /** The least distance there is. */
  readonly lowest: number;
  /** Distances below this may have lost a difference to underflow. */
  readonly underflowBelow: number;
  /** A row that is not zero needs a value this large. */
  readonly shortestRow: number;
  /** A k-d tree serves a term that grows with the difference, and the cosine by boxes of the rows at length 1. */
  readonly tree: { readonly normalise: boolean } | undefined;
  /**
   * The quantised filter serves a metric that maps to the Euclidean distance, of rows as they are or at length 1.
   * Without `toEuclidean`, it bounds the dot product itself.
   */
  readonly filter: { readonly normalise: boolean; toEuclidean?(distance: number): number } | undefined;
  /** The metric by which a row joins a partition. */
  readonly partitionBy: Metric;
  /** How an inverted index scores it. */
  readonly scoring: 'product' | 'overlap' | 'angle' | 'dot';
}

export const METRICS: Readonly<Record<Metric, MetricSpec>> = {
  euclidean: {
    term: TERM_SQUARE,
    finish: FINISH_ROOT,
    lowest: 0,
    underflowBelow: SMALLEST,
    shortestRow: 0,
    tree: { normalise: false },
    filter: { normalise: false, toEuclidean: (distance) => distance },
    partitionBy: 'euclidean',
    scoring: 'product',
  },
  sqeuclidean: {
    term: TERM_SQUARE,
    finish: FINISH_SUM,
    lowest: 0,
    underflowBelow: SMALLEST * SMALLEST,
    shortestRow: 0,
    tree: { normalise: false },
    filter: { normalise: false, toEuclidean: Math.sqrt },
    partitionBy: 'euclidean',
    scoring: 'product',
  },
  cosine: {
    term: TERM_PRODUCT,
    finish: FINISH_COSINE,
    lowest: 0,
    underflowBelow: 0,
    shortestRow: SMALLEST,
    tree: { normalise: true },
    filter: { normalise: true, toEuclidean: (distance) => Math.sqrt(2 * distance) },
    partitionBy: 'cosine',
    scoring: 'angle',
  },
  manhattan: {
    term: TERM_ABSOLUTE,
    finish: FINISH_SUM,
    lowest: 0,
    underflowBelow: 0,
    shortestRow: 0,
    tree: { normalise: false },
    filter: undefined,
    partitionBy: 'manhattan',
    scoring: 'overlap',
  },
  dot: {
    term: TERM_PRODUCT,
    finish: FINISH_NEGATED,
    lowest: -Infinity,
    underflowBelow: -Infinity,
    shortestRow: 0,
    tree: undefined,
    filter: { normalise: false },
    partitionBy: 'euclidean',
    scoring: 'dot',
  },
};

/** What exact kernels need of a metric. */
export type Formula = Pick<MetricSpec, 'term' | 'finish'>;

/** `lengths` is the product of the two rows' lengths. A zero row is at distance 1. */
export function cosineDistance(dot: number, lengths: number): number {
  if (lengths === 0) return 1;
  const distance = 1 - dot / lengths;
  return distance > COSINE_ZERO ? Math.min(distance, 2) : 0;
}

/** The distance from the sum of a pair's terms, and each row's own sum of squares. */
export function finishSum({ finish }: Formula, sum: number, squaresA: number, squaresB: number): number {
  switch (finish) {
    case FINISH_SUM:
      return sum;
    case FINISH_ROOT:
      return Math.sqrt(sum);
    case FINISH_COSINE:
      return cosineDistance(sum, Math.sqrt(squaresA) * Math.sqrt(squaresB));
    case FINISH_NEGATED:
      return 0 - sum;
  }
}

/** The limit before any root is taken. Several sums have the same root, and this is above them all. */
export function unrooted({ finish }: Formula, distance: number): number {
  return finish === FINISH_ROOT ? distance * distance * (1 + ROOT_TIE_MARGIN) + ROOT_TIE_FLOOR : distance;
}
