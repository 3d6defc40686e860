import {
  ENOUGH_FOUND,
  MAX_TERMS,
  ROW_GROUP,
  TERM_COUNT,
  TERM_START,
  TERM_WEIGHT,
  TERM_WORDS,
} from '../kernels/constants/postings.js';
import { METRICS } from '../kernels/metrics.js';
import { postingKernels } from '../kernels/postings.js';
import type { OpenBlock } from '../kernels/postings-contract.js';
import type { Row } from '../rows/sparse-row.js';
import {
  DISTANCE_UNDERFLOW,
  MAX_ENTRIES,
  MAX_WEIGHT,
  SCORE_UNDERFLOW,
  SCORINGS,
  type Scoring,
} from './bound.js';
import type { IndexBlock, InvertedIndex } from './build.js';
import { findSlot, SLOT_COUNT, SLOT_START, SLOT_WORDS } from './directory.js';

/**
 * Bounds the distances from one query after another to the rows of a block. Bounds and limits are
 * squared under the Euclidean metric. Only the newest scorer on a thread is usable.
 */
export class Scorer {
  /** The rows that `next` listed, counted from `firstRow`. */
  readonly found: Int32Array;
  readonly firstRow: number;
  private readonly scoring: Scoring;
  private readonly cols: number;
  private readonly open: OpenBlock;
  private readonly scores: Float32Array;
  /** A distance is at least `base - gain * score`. */
  private readonly gain: number;
  private base = 0.5;
  private from = 0;

  constructor(
    { metric, data }: InvertedIndex,
    private readonly block: IndexBlock,
  ) {
    this.scoring = SCORINGS[METRICS[metric].scoring];
    this.cols = data.shape[1];
    this.firstRow = block.first;
    const { words, height, scale } = block;
    this.open = postingKernels().open(words, height);
    this.found = this.open.found;
    this.scores = this.open.scores;
    this.gain = this.scoring.gain(scale);
  }

  /** Scores every row against a query of this `size`. */
  score({ columns, values, start, end }: Row, size: number): void {
    const { open, scoring, cols } = this;
    const { terms, weights } = open;
    const { table, scale } = this.block;
    const slots = table.length / SLOT_WORDS;
    const { overlap } = scoring;
    const factor = scoring.factor(scale, size);
    let bounded = end - start < MAX_ENTRIES;
    let fresh = true;
    let count = 0;
    for (let p = start; p < end; p++) {
      const weight = values[p] * factor;
      if (Math.abs(weight) > MAX_WEIGHT) {
        bounded = false;
        continue;
      }
      if (count === MAX_TERMS) {
        open.add(count, overlap, fresh);
        fresh = false;
        count = 0;
      }
      const slot = findSlot(table, slots, cols, columns[p]);
      terms[TERM_WORDS * count + TERM_START] = table[slot + SLOT_START];
      terms[TERM_WORDS * count + TERM_COUNT] = table[slot + SLOT_COUNT];
      weights[TERM_WORDS * count + TERM_WEIGHT] = weight;
      count += +(table[slot] !== 0);
    }
    open.add(count, overlap, fresh);
    const base = scoring.base(size, end - start, scale);
    this.base = bounded ? base - this.gain * SCORE_UNDERFLOW - DISTANCE_UNDERFLOW : -Infinity;
    this.from = 0;
  }

  /** Lists some more of the rows whose bound is within `limit`, in order. Returns how many; 0 at the end. */
  next(limit: number): number {
    const { found, from } = this;
    const { rows } = this.block;
    if (from >= rows) return 0;
    let count = this.open.collect(from, (this.base - limit) / this.gain);
    this.from = count < ENOUGH_FOUND ? rows : found[count - 1] - (found[count - 1] % ROW_GROUP) + ROW_GROUP;
    while (count > 0 && found[count - 1] >= rows) count--;
    return count;
  }

  lowerBound(row: number): number {
    return this.base - this.gain * this.scores[row];
  }

  /** Whether the row's cosine distance is known to be exactly 1. */
  isOrthogonal(row: number): boolean {
    return this.scoring === SCORINGS.angle && Object.is(this.scores[row], -0);
  }
}
