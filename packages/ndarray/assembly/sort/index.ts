// Sorts the lanes of a slab, as src/kernels/sort-contract.ts lays down. Strides count bytes.
import * as D from 'constants/dtype';
import { DESCENDING, VALUES } from 'constants/sort';
import { fromKey, keyOf, MINUS_ZERO } from './keys';
import { sortKeys } from './radix';

let mode = VALUES;
let length = 0;
let stride: isize = 0;
let keys: usize = 0;
let width = 0;
let first = 0;
let end = 0;
let metMinusZero = false;

function sortLane<T>(from: usize, out: usize): void {
  const stop = keys + (length << 3);
  const step = stride;
  let met = 0;
  for (let at = keys; at < stop; at += 8, from += step) {
    const key = inline.always(keyOf<T>(load<T>(from)));
    if (isFloat<T>()) met |= i32(key === MINUS_ZERO);
    store<u64>(at, key);
  }
  if (met) metMinusZero = true;
  sortKeys(keys, out, length, first, end);
  for (let at = keys; at < stop; at += 8, out += sizeof<T>())
    store<T>(out, inline.always(fromKey<T>(load<u64>(at))));
}

/** The key of element `i`, with -0 as 0. */
function rankedKey<T>(from: usize, i: i32): u64 {
  const key = inline.always(keyOf<T>(load<T>(from + i * stride)));
  return (isFloat<T>() ? key + u64(key === MINUS_ZERO) : key) ^ (mode === DESCENDING ? u64.MAX_VALUE : 0);
}

// Sorts words that hold the top of a key above its index, which breaks ties. Words whose tops tie
// are then sorted again by the bits that were left out.
function argsortLane<T>(from: usize, out: usize): void {
  const n = length;
  const words = keys;
  let low = u64.MAX_VALUE;
  let high: u64 = 0;
  for (let i = 0; i < n; i++) {
    const key = inline.always(rankedKey<T>(from, i));
    low = min(low, key);
    high = max(high, key);
    store<u64>(words + (i << 3), key);
  }
  const indexBits = <u64>(32 - clz(n));
  const indexMask = ((<u64>1) << indexBits) - 1;
  const dropped = <u64>max<i64>(0, <i64>indexBits - <i64>clz(high - low));
  for (let i = 0; i < n; i++) {
    store<u64>(words + (i << 3), (((load<u64>(words + (i << 3)) - low) >> dropped) << indexBits) | <u64>i);
  }
  sortKeys(words, out, n, 0, end);
  const sorted = dropped === 0 ? 0 : gatherTies(indexBits);
  for (let start = 0, next = 1; start < sorted; start = next++) {
    const top = load<u64>(words + (start << 3)) >> indexBits;
    while (next < sorted && load<u64>(words + (next << 3)) >> indexBits === top) next++;
    if (next - start === 1) continue;
    for (let at = words + (start << 3); at < words + (next << 3); at += 8) {
      const index = load<u64>(at) & indexMask;
      const rest = (rankedKey<T>(from, <i32>index) - low) & (((<u64>1) << dropped) - 1);
      store<u64>(at, (rest << indexBits) | index);
    }
    sortKeys(words + (start << 3), out, next - start, 0, next - start);
  }
  for (let i = 0; i < width; i++) store<i32>(out + (i << 2), <i32>(load<u64>(words + (i << 3)) & indexMask));
}

/** Brings the unsorted words whose tops tie with the last sorted one up behind it, and gives where they end. */
function gatherTies(indexBits: u64): i32 {
  const top = load<u64>(keys + ((end - 1) << 3)) >> indexBits;
  let count = end;
  for (let i = end; i < length; i++) {
    const word = load<u64>(keys + (i << 3));
    if (word >> indexBits !== top) continue;
    store<u64>(keys + (i << 3), load<u64>(keys + (count << 3)));
    store<u64>(keys + (count++ << 3), word);
  }
  return count;
}

function eachLane<T>(from: usize, lanes: i32, laneStride: isize, out: usize): void {
  for (; lanes > 0; lanes--, from += laneStride) {
    if (mode === VALUES) sortLane<T>(from, out);
    else argsortLane<T>(from, out);
    out += width * (mode === VALUES ? sizeof<T>() : 4);
  }
}

export function request(how: i32, outLength: i32, firstRank: i32, endRank: i32): void {
  mode = how;
  width = outLength;
  first = firstRank;
  end = endRank;
}

/** The unwritten part of `out` serves as spare room. */
export function arrange(
  dtype: i32,
  keyRoom: usize,
  out: usize,
  from: usize,
  lanes: i32,
  laneStride: isize,
  laneLength: i32,
  itemStride: isize,
): bool {
  keys = keyRoom;
  length = laneLength;
  stride = itemStride;
  metMinusZero = false;
  if (dtype === D.DTYPE_INT8) eachLane<i8>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_INT16) eachLane<i16>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_INT32) eachLane<i32>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_INT64) eachLane<i64>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_UINT16) eachLane<u16>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_UINT32) eachLane<u32>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_UINT64) eachLane<u64>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_FLOAT32) eachLane<f32>(from, lanes, laneStride, out);
  else if (dtype === D.DTYPE_FLOAT64) eachLane<f64>(from, lanes, laneStride, out);
  else eachLane<u8>(from, lanes, laneStride, out);
  return metMinusZero;
}
