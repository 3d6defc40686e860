// An inverted index in independent blocks of rows: for each column, the block's rows that have it.

import { checkpoint, defineTask, type Plan, step } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import { BLOCK_ROWS, ROW_GROUP } from '../kernels/constants/postings.js';
import { METRICS, type Metric } from '../kernels/metrics.js';
import { postingKernels } from '../kernels/postings.js';
import { entriesOf, Row } from '../rows/sparse-row.js';
import type { CsrParts } from '../sparse/parts.js';
import { claim, createArena } from './arena.js';
import { MAX_ENTRIES, SCORINGS, scaleFor, slackOf } from './bound.js';
import { findSlot, SLOT_COUNT, SLOT_START, SLOT_WORDS, slotsFor } from './directory.js';

export interface IndexBlock {
  readonly first: number;
  readonly rows: number;
  readonly height: number;
  /** What brings its largest value into float32's range, for scorings that keep rows' lengths. */
  readonly scale: number;
  readonly table: Int32Array;
  /** Starting scores and runs, as kernels/postings-contract.ts lays them out. */
  readonly words: Int32Array;
  /** The mean length of a run, weighted by how many rows have its column. */
  readonly meanRun: number;
}

export interface InvertedIndex {
  readonly data: CsrParts;
  readonly metric: Metric;
  /** The `size` of each row. */
  readonly sizes: Float64Array;
  readonly blocks: readonly IndexBlock[];
}

/** Longer rows make blocks of fewer rows, so that building one stays short. */
const BLOCK_ENTRIES = 2 ** 20;

/** Full runs may bring a block to this many words for each entry. A listed entry takes one and a half. */
const WORDS_PER_ENTRY = 3;

const heightOf = (rows: number): number => Math.ceil(rows / ROW_GROUP) * ROW_GROUP;
const listWords = (count: number): number => count + Math.ceil(count / 2);

interface Survey {
  /** A directory with counts but no starts. */
  readonly table: Int32Array;
  readonly entries: number;
  readonly used: number;
  readonly largest: number;
}

function survey({ data, metric, sizes }: Building, first: number, end: number): Survey {
  const cols = data.shape[1];
  const slots = slotsFor(entriesOf(data, first, end), cols);
  const table = new Int32Array(SLOT_WORDS * slots);
  const row = new Row(data);
  let [entries, used, largest] = [0, 0, 0];
  for (let i = first; i < end; i++) {
    const { columns, values, start, end: stop } = row.read(i);
    sizes[i] = row.size(metric);
    entries += stop - start;
    for (let p = start; p < stop; p++) {
      const slot = findSlot(table, slots, cols, columns[p]);
      table[slot] = columns[p] + 1;
      used += +(table[slot + SLOT_COUNT]++ === 0);
      if (Math.abs(values[p]) > largest) largest = Math.abs(values[p]);
    }
  }
  return { table, entries, used, largest };
}

/** The least count that gets a full run, and the words that runs then take. */
function chooseFullRuns({ table, entries }: Survey, height: number): [least: number, words: number] {
  for (let least = height * postingKernels().fullShare; ; least *= 1.5) {
    let words = 0;
    for (let at = SLOT_COUNT; at < table.length; at += SLOT_WORDS)
      words += table[at] >= least ? height : listWords(table[at]);
    // From a third of the height, a full run is itself within the allowance.
    if (words <= WORDS_PER_ENTRY * entries || least >= height / WORDS_PER_ENTRY) return [least, words];
  }
}

/** An empty block with its runs placed. */
function layOut({ data, arena }: Building, found: Survey, first: number, rows: number): IndexBlock {
  const cols = data.shape[1];
  const scale = scaleFor(found.largest);
  const height = heightOf(rows);
  const [least, runWords] = chooseFullRuns(found, height);
  const slots = slotsFor(found.used, cols);
  const table = claim(arena, SLOT_WORDS * slots);
  let next = height;
  let squares = 0;
  // Full runs go first, so that each starts as aligned as the block does.
  for (const full of [true, false]) {
    for (let at = 0; at < found.table.length; at += SLOT_WORDS) {
      const count = found.table[at + SLOT_COUNT];
      if (count === 0 || count >= least !== full) continue;
      const slot = findSlot(table, slots, cols, found.table[at] - 1);
      table[slot] = found.table[at];
      table[slot + SLOT_START] = next;
      table[slot + SLOT_COUNT] = full ? height : count;
      next += full ? height : listWords(count);
      squares += count * count;
    }
  }
  const words = claim(arena, height + runWords);
  return { first, rows, height, scale, table, words, meanRun: squares / (found.entries || 1) };
}

function fill(
  { data, metric, sizes, mostTerms }: Building,
  { first, rows, height, scale, table, words }: IndexBlock,
): void {
  const cols = data.shape[1];
  const slots = table.length / SLOT_WORDS;
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  const halves = new Uint16Array(words.buffer, words.byteOffset, 2 * words.length);
  const filled = new Uint16Array(table.length);
  const row = new Row(data);
  const scoring = SCORINGS[METRICS[metric].scoring];
  for (let i = 0; i < rows; i++) {
    const { columns, values, start, end } = row.read(first + i);
    const size = sizes[first + i];
    const terms = Math.min(end - start, mostTerms);
    floats[i] = terms >= MAX_ENTRIES ? Infinity : scoring.start(scale, size, slackOf(terms));
    const factor = scoring.factor(scale, size);
    for (let p = start; p < end; p++) {
      const slot = findSlot(table, slots, cols, columns[p]);
      const run = table[slot + SLOT_START];
      const count = table[slot + SLOT_COUNT];
      const place = count === height ? i : filled[slot]++;
      floats[run + place] = values[p] * factor;
      if (count !== height) halves[2 * (run + count) + place] = i;
    }
  }
  floats.fill(-Infinity, rows, height);
}

interface Building extends Omit<InvertedIndex, 'blocks'> {
  readonly starts: readonly number[];
  readonly mostTerms: number;
  readonly arena: Int32Array;
}

const buildBlock = defineTask('sparse.index', (building: Building, chunk: number): IndexBlock => {
  const { starts } = building;
  const [first, end] = [starts[chunk], starts[chunk + 1]];
  const found = survey(building, first, end);
  checkpoint();
  const block = layOut(building, found, first, end - first);
  checkpoint();
  fill(building, block);
  return block;
});

/** If no query will have more than `mostTerms` entries, saying so tightens the bounds. */
export function* buildInvertedIndex(
  data: CsrParts,
  metric: Metric,
  mostTerms = Infinity,
): Plan<InvertedIndex> {
  const [rows] = data.shape;
  const starts = [0];
  for (let first = 0; first < rows; starts.push(first)) {
    let count = Math.min(BLOCK_ROWS, rows - first);
    while (count > 1 && entriesOf(data, first, first + count) > BLOCK_ENTRIES) count = Math.ceil(count / 2);
    first += count;
  }
  const sizes = allocate('float64', rows, 'knn');
  const [chunks, entries] = [starts.length - 1, entriesOf(data)];
  const tables = SLOT_WORDS * (chunks + slotsFor(entries, chunks * data.shape[1]));
  const arena = createArena(rows + chunks * ROW_GROUP + WORDS_PER_ENTRY * entries + tables, 2 * chunks);
  // Each column that a block uses takes a slot in two tables, and misses the cache in both.
  const options = { chunks, cost: 20 * (rows + entries) + 200 * Math.min(entries, chunks * data.shape[1]) };
  const blocks = yield* step(buildBlock, { data, metric, sizes, starts, mostTerms, arena }, options);
  return { data, metric, sizes, blocks };
}
