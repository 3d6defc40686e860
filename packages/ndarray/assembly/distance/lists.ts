// Each opened row's candidates: a run of targets, one of lower bounds and one of upper bounds.
import { PANEL, ROUNDING_MARGIN, SCAN_SIZE } from 'constants/distance';
import { selectBound } from './select';
import { entry } from './shared';

/** The bytes of one run. */
export let run: usize = 0;
/** A list has room for one more scan as long as it has no more than this. */
export let most: i32 = 0;
let counts: usize = 0;
let lists: usize = 0;

export function openLists(room: i32, countsAt: usize, listsAt: usize): void {
  run = room << 2;
  most = room - SCAN_SIZE - PANEL;
  counts = countsAt;
  lists = listsAt;
}

/** A limit in float32, past what a few roundings could move a bound by. */
export function raised(limit: f64): f32 {
  return <f32>(limit * (limit < 0 ? 1 - ROUNDING_MARGIN : 1 + ROUNDING_MARGIN));
}

export function listOf(slot: usize): usize {
  return lists + 3 * run * slot;
}

/** Where a list's length is, and then its length after the last pruning. */
export function countOf(slot: usize): usize {
  return counts + (slot << 3);
}

/** Keeps the candidates whose lower bound is within `limit`. Those with an upper bound up to `sure` go to `out` instead. */
export function keepWithin(slot: usize, limit: f64, sure: f32, out: usize): i32 {
  const reach = raised(limit);
  const list = listOf(slot);
  const bytes = run;
  let kept = list;
  let taken = 0;
  for (let at = list, end = list + (load<i32>(countOf(slot)) << 2); at < end; at += 4) {
    const target = load<i32>(at);
    const lower = load<f32>(at + bytes);
    const upper = load<f32>(at + 2 * bytes);
    store<i32>(kept, target);
    store<f32>(kept + bytes, lower);
    store<f32>(kept + 2 * bytes, upper);
    const within = <i32>(lower <= reach);
    const takes = within & <i32>(upper <= sure);
    if (out) store<i32>(out + (taken << 2), target);
    taken += takes;
    kept += (within ^ takes) << 2;
  }
  store<i32>(countOf(slot), <i32>((kept - list) >> 2));
  store<i32>(countOf(slot), <i32>((kept - list) >> 2), 4);
  return taken;
}

export function takeCandidates(
  slots: usize,
  length: i32,
  limits: usize,
  rank: i32,
  owners: usize,
  targets: usize,
): i32 {
  let found = 0;
  for (let i = 0; i < length; i++) {
    const slot = entry(slots, i, length);
    const waiting = load<i32>(countOf(slot));
    const limit = load<f64>(limits + (slot << 3));
    if (waiting < max(rank, 1)) continue;
    const bound: f32 = rank === 0 ? Infinity : selectBound(listOf(slot) + 2 * run, waiting, rank, rank >> 5);
    if (rank > 0 && !(<f64>bound <= limit && bound < Infinity)) continue;
    const end = found + keepWithin(slot, limit, bound, targets + (found << 2));
    for (; found < end; found++) store<usize>(owners + (found << 2), slot);
  }
  return found;
}
