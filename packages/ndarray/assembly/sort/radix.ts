// Sorts unsigned 64-bit keys by dealing them into buckets that span their range, about one bucket a key.
// Crowded buckets are dealt again; an insertion sort finishes the rest. No input takes over 13 deals.

const MAX_BITS = 12;
const SMALL = 20;
const LEVEL_BYTES = 4 << MAX_BITS;
const COUNTS = memory.data(14 * LEVEL_BYTES, 16);

/** Sorts `n` keys from `from` into `to`, which may be the same place. */
function insertionSort(from: usize, to: usize, n: i32): void {
  if (n <= 0) return;
  // The largest key so far is held back, so that a key one place out costs no branch.
  let held = load<u64>(from);
  let last: u64 = 0;
  const end = from + ((n - 1) << 3);
  let at = to;
  for (; from < end; from += 8, at += 8) {
    const next = load<u64>(from, 8);
    const key = select<u64>(next, held, next < held);
    held = select<u64>(held, next, next < held);
    let slot = at;
    if (key < last) {
      do {
        store<u64>(slot, load<u64>(slot - 8));
        slot -= 8;
      } while (slot > to && load<u64>(slot - 8) > key);
    } else last = key;
    store<u64>(slot, key);
  }
  store<u64>(at, held);
}

function deal(keys: usize, spare: usize, n: i32, first: i32, end: i32, counts: usize): void {
  const stop = keys + (n << 3);
  let low = u64.MAX_VALUE;
  let high: u64 = 0;
  for (let at = keys; at < stop; at += 8) {
    const key = load<u64>(at);
    low = select<u64>(key, low, key < low);
    high = select<u64>(key, high, key > high);
  }
  if (low === high) return;
  const bits = min(MAX_BITS, 33 - clz(n));
  const shift = <u64>max(0, 64 - <i32>clz(high - low) - bits);
  const countsEnd = counts + ((<usize>((high - low) >> shift) + 1) << 2);
  memory.fill(counts, 0, countsEnd - counts);
  for (let at = keys; at < stop; at += 8) {
    const bucket = counts + ((<usize>((load<u64>(at) - low) >> shift)) << 2);
    store<i32>(bucket, load<i32>(bucket) + 1);
  }
  let fullest = 0;
  for (let bucket = counts, total = 0; bucket < countsEnd; bucket += 4) {
    const count = load<i32>(bucket);
    store<i32>(bucket, total);
    total += count;
    fullest = max(fullest, count);
  }
  for (let at = keys; at < stop; at += 8) {
    const key = load<u64>(at);
    const bucket = counts + ((<usize>((key - low) >> shift)) << 2);
    const place = load<i32>(bucket);
    store<i32>(bucket, place + 1);
    store<u64>(spare + (place << 3), key);
  }
  if (shift !== 0 && fullest <= SMALL && end - first >= n >> 1) {
    insertionSort(spare, keys, n);
    return;
  }
  memory.copy(keys, spare, n << 3);
  if (shift === 0) return;

  // Each count now marks the end of its bucket. Small buckets from `pending` on await one insertion sort.
  let pending = 0;
  let start = 0;
  for (let bucket = counts; bucket < countsEnd && start < end; bucket += 4) {
    const next = load<i32>(bucket);
    if (next <= first) pending = next;
    else if (next - start > SMALL) {
      insertionSort(keys + (pending << 3), keys + (pending << 3), start - pending);
      deal(
        keys + (start << 3),
        spare,
        next - start,
        max(0, first - start),
        min(end, next) - start,
        counts + LEVEL_BYTES,
      );
      pending = next;
    }
    start = next;
  }
  insertionSort(keys + (pending << 3), keys + (pending << 3), start - pending);
}

/** Puts the ranks from `first` up to `end` in place. `spare` has room for `n` keys. */
export function sortKeys(keys: usize, spare: usize, n: i32, first: i32, end: i32): void {
  if (n <= SMALL) insertionSort(keys, keys, n);
  else deal(keys, spare, n, first, end, COUNTS);
}
