// Sparse search: see src/kernels/postings-contract.ts.

const BLOCK_ROWS: usize = 8192;
const ROW_GROUP: usize = 64;
const TERM_BYTES: usize = 12;
const ENOUGH_FOUND: usize = 32;
const TERMS_AT: usize = 4 * BLOCK_ROWS;
const FOUND_AT: usize = TERMS_AT + 256 * TERM_BYTES;

/** What four values add to their rows' scores. The overlap is the value clamped between 0 and the weight. */
function gains(values: v128, weight: v128, overlap: bool): v128 {
  if (!overlap) return f32x4.mul(values, weight);
  const zero = f32x4.splat(0);
  return f32x4.abs(f32x4.pmin(f32x4.pmax(values, f32x4.pmin(weight, zero)), f32x4.pmax(weight, zero)));
}

function addTo(scores: usize, row: u16, gain: f32): void {
  const at = scores + ((<usize>row) << 2);
  store<f32>(at, load<f32>(at) + gain);
}

function addListed(scores: usize, values: usize, count: usize, weight: v128, overlap: bool): void {
  const end = values + 4 * count;
  let rows = end;
  let at = values;
  for (; at + 16 <= end; at += 16, rows += 8) {
    const four = inline.always(gains(v128.load(at), weight, overlap));
    inline.always(addTo(scores, load<u16>(rows), f32x4.extract_lane(four, 0)));
    inline.always(addTo(scores, load<u16>(rows, 2), f32x4.extract_lane(four, 1)));
    inline.always(addTo(scores, load<u16>(rows, 4), f32x4.extract_lane(four, 2)));
    inline.always(addTo(scores, load<u16>(rows, 6), f32x4.extract_lane(four, 3)));
  }
  for (; at < end; at += 4, rows += 2) {
    const one = inline.always(gains(v128.load32_zero(at), weight, overlap));
    inline.always(addTo(scores, load<u16>(rows), f32x4.extract_lane(one, 0)));
  }
}

function addFour(to: usize, from: usize, weight: v128, overlap: bool): void {
  v128.store(to, f32x4.add(v128.load(to), inline.always(gains(v128.load(from), weight, overlap))));
}

function addFull(scores: usize, values: usize, height: usize, weight: v128, overlap: bool): void {
  for (let to = scores, from = values; to < scores + 4 * height; to += 64, from += 64) {
    inline.always(addFour(to, from, weight, overlap));
    inline.always(addFour(to + 16, from + 16, weight, overlap));
    inline.always(addFour(to + 32, from + 32, weight, overlap));
    inline.always(addFour(to + 48, from + 48, weight, overlap));
  }
}

export function add(
  scores: usize,
  height: usize,
  block: usize,
  termCount: usize,
  overlap: bool,
  fresh: bool,
): void {
  if (fresh) memory.copy(scores, block, 4 * height);
  for (let term = scores + TERMS_AT, left = termCount; left > 0; term += TERM_BYTES, left--) {
    const values = block + 4 * <usize>load<u32>(term);
    const count = <usize>load<u32>(term, 4);
    const weight = v128.load32_splat(term, 8);
    if (count === height) addFull(scores, values, height, weight, overlap);
    else addListed(scores, values, count, weight, overlap);
  }
}

function largestOfSixteen(at: usize): v128 {
  return f32x4.pmax(
    f32x4.pmax(v128.load(at), v128.load(at, 16)),
    f32x4.pmax(v128.load(at, 32), v128.load(at, 48)),
  );
}

export function collect(scores: usize, height: usize, from: usize, floor: f32): usize {
  let count: usize = 0;
  for (let group = from; group < height && count < ENOUGH_FOUND; group += ROW_GROUP) {
    const at = scores + 4 * group;
    const first = f32x4.pmax(inline.always(largestOfSixteen(at)), inline.always(largestOfSixteen(at + 64)));
    const second = f32x4.pmax(
      inline.always(largestOfSixteen(at + 128)),
      inline.always(largestOfSixteen(at + 192)),
    );
    if (!v128.any_true(f32x4.ge(f32x4.pmax(first, second), f32x4.splat(floor)))) continue;
    for (let row = group; row < group + ROW_GROUP; row++) {
      store<u32>(scores + 4 * count, <u32>row, FOUND_AT);
      count += <usize>(load<f32>(scores + 4 * row) >= floor);
    }
  }
  return count;
}
