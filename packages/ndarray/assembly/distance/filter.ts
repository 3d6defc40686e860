// Compares the tile's distances with each row's limit, and keeps the candidates.
import { SCAN_SIZE } from 'constants/distance';
import { openBounds, openRow, reachOf, storeBounds, upperOfAny, within } from './bounds';
import { countOf, keepWithin, listOf, most, run } from './lists';
import { selectBound } from './select';
import { entry, HEIGHT } from './shared';
import { count, FLAGGED, flagged, fullTiles, LINE_BYTES, LINES, loneTiles, openPanels, words } from './tile';

const TARGETS: usize = memory.data((SCAN_SIZE + 8) * 4, 16);

// The targets' numbers: listed, or else counted up. With `moments`, `removedAt` has an entry for each target.
let listed: usize = 0;
let firstTarget: i32 = 0;
let removedAt: usize = 0;
let moments: usize = 0;
let momentCount: i32 = 0;
let firstRow: i32 = 0;

/** Says what the next scan's targets are. An address of 0 stands for none. */
export function openScan(
  list: usize,
  first: i32,
  removals: usize,
  momentsAt: usize,
  length: i32,
  row: i32,
): void {
  listed = list;
  firstTarget = first;
  removedAt = removals;
  moments = momentsAt;
  momentCount = length;
  firstRow = row;
}

function numberOf(t: i32): i32 {
  return listed ? load<i32>(listed + (t << 2)) : firstTarget + t;
}

function sees(slot: usize, t: i32): bool {
  const moment = moments + (min(<i32>slot, momentCount - 1) << 3);
  return (
    numberOf(t) < load<i32>(moment) - firstRow && load<u32>(removedAt + (t << 2)) - 1 >= load<u32>(moment, 4)
  );
}

/** Lists in TARGETS those that the slot sees, and that may lie within the limit. */
function listWithin(row: usize, line: usize, limit: f64, slot: usize): i32 {
  const reach = reachOf(row, limit);
  let found = 0;
  for (let i = 0; i < flagged; i++) {
    const first = load<i32>(FLAGGED + (i << 2));
    const low = inline.always(within(row, line, first, reach));
    for (let bits = low | (inline.always(within(row, line, first + 4, reach)) << 4); bits; bits &= bits - 1) {
      const t = first + ctz(bits);
      store<i32>(TARGETS + (found << 2), t);
      found += <i32>(t < count && (!moments || sees(slot, t)));
    }
  }
  return found;
}

function rowAt(records: usize, slots: usize, i: i32, length: i32): usize {
  return records + ((entry(slots, i, length) * words) << 2);
}

/** Fills the lines of the rows from the i-th slot on. */
function fillLines(records: usize, slots: usize, i: i32, length: i32, limits: usize): void {
  for (let r = 0; r < HEIGHT; r++) {
    openRow(r, rowAt(records, slots, i + r, length), load<f64>(limits + (entry(slots, i + r, length) << 3)));
  }
  const first = rowAt(records, slots, i, length);
  if (i + 1 === length) loneTiles(first);
  else
    fullTiles(
      first,
      rowAt(records, slots, i + 1, length),
      rowAt(records, slots, i + 2, length),
      rowAt(records, slots, i + 3, length),
    );
}

/** Adds the first `found` of TARGETS to a list. */
function report(row: usize, line: usize, found: i32, slot: usize): i32 {
  const waiting = load<i32>(countOf(slot));
  for (let j = 0, to = listOf(slot) + (waiting << 2); j < found; j++, to += 4) {
    const t = load<i32>(TARGETS + (j << 2));
    store<i32>(to, numberOf(t));
    inline.always(storeBounds(row, line, t, to + run, to + 2 * run));
  }
  store<i32>(countOf(slot), waiting + found);
  return waiting + found;
}

/** Returns how many candidates it added, or the complement of that if a list is crowded. */
export function quantisedScan(
  records: usize,
  slots: usize,
  length: i32,
  limits: usize,
  targets: usize,
  targetCount: i32,
  recordWords: i32,
  bits: i32,
  rank: i32,
  productSlack: f32,
): i32 {
  openPanels(targets, targetCount, recordWords, bits);
  openBounds(productSlack);
  const lineSuffices = rank > 0 && 2 * rank < count;
  let added = 0;
  let crowded = false;
  for (let i = 0; i < length; i++) {
    if (i % HEIGHT === 0) fillLines(records, slots, i, length, limits);
    if (flagged === 0) continue;
    const row = rowAt(records, slots, i, length);
    const slot = entry(slots, i, length);
    const line = LINES + (i % HEIGHT) * LINE_BYTES;
    const limit = limits + (slot << 3);
    const fresh = lineSuffices && load<f64>(limit) === Infinity;
    let found = fresh ? 0 : listWithin(row, line, load<f64>(limit), slot);
    // A loose limit would make every target a hit, so this line alone lowers it first.
    if (fresh || (lineSuffices && found > 2 * rank + 16)) {
      for (let t = 0; moments && t < count; t++) if (!sees(slot, t)) store<f32>(line + (t << 2), Infinity);
      const bound = upperOfAny(row, selectBound(line, count, rank, rank >> 1));
      store<f64>(limit, min(load<f64>(limit), <f64>bound));
      found = listWithin(row, line, load<f64>(limit), slot);
    }
    if (found === 0) continue;
    added += found;
    const waiting = report(row, line, found, slot);
    if (waiting <= most && (rank === 0 || waiting <= max(load<i32>(countOf(slot), 4), rank) + (rank >> 1)))
      continue;
    if (rank > 0)
      store<f64>(
        limit,
        min(load<f64>(limit), <f64>selectBound(listOf(slot) + 2 * run, waiting, rank, rank >> 3)),
      );
    keepWithin(slot, load<f64>(limit), -Infinity, 0);
    if (4 * load<i32>(countOf(slot)) > 3 * most) crowded = true;
  }
  return crowded ? ~added : added;
}
