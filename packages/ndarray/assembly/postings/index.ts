// Sparse search: see src/kernels/postings-contract.ts.
import * as P from 'constants/postings';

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

function runOf(block: usize, term: usize): usize {
  return block + 4 * <usize>load<u32>(term, 4 * P.TERM_START);
}

function weightOf(term: usize): v128 {
  return v128.load32_splat(term, 4 * P.TERM_WEIGHT);
}

function addFull(scores: usize, height: usize, block: usize, term: usize, overlap: bool): void {
  const weight = weightOf(term);
  for (let to = scores, from = runOf(block, term); to < scores + 4 * height; to += 32, from += 32) {
    v128.store(to, f32x4.add(v128.load(to), inline.always(gains(v128.load(from), weight, overlap))));
    v128.store(
      to,
      f32x4.add(v128.load(to, 16), inline.always(gains(v128.load(from, 16), weight, overlap))),
      16,
    );
  }
}

function twoGains(x: usize, a: v128, y: usize, b: v128, overlap: bool): v128 {
  return f32x4.add(
    inline.always(gains(v128.load(x), a, overlap)),
    inline.always(gains(v128.load(y), b, overlap)),
  );
}

/** Four full runs in one pass, which loads and stores each score once. */
function addFourFull(
  scores: usize,
  height: usize,
  block: usize,
  p: usize,
  q: usize,
  r: usize,
  s: usize,
  overlap: bool,
): void {
  const a = weightOf(p);
  const b = weightOf(q);
  const c = weightOf(r);
  const d = weightOf(s);
  const w = runOf(block, p);
  const x = runOf(block, q);
  const y = runOf(block, r);
  const z = runOf(block, s);
  for (let i: usize = 0; i < 4 * height; i += 16) {
    const first = inline.always(twoGains(w + i, a, x + i, b, overlap));
    const second = inline.always(twoGains(y + i, c, z + i, d, overlap));
    v128.store(scores + i, f32x4.add(v128.load(scores + i), f32x4.add(first, second)));
  }
}

function addTerms(scores: usize, height: usize, block: usize, termCount: usize, overlap: bool): void {
  // Up to three full runs wait for a fourth.
  let p: usize = 0;
  let q: usize = 0;
  let r: usize = 0;
  for (let term = scores + 4 * P.TERMS_AT, left = termCount; left > 0; term += 4 * P.TERM_WORDS, left--) {
    const count = <usize>load<u32>(term, 4 * P.TERM_COUNT);
    if (count !== height) {
      inline.always(addListed(scores, runOf(block, term), count, weightOf(term), overlap));
    } else if (r === 0) {
      r = q;
      q = p;
      p = term;
    } else {
      inline.always(addFourFull(scores, height, block, p, q, r, term, overlap));
      p = q = r = 0;
    }
  }
  for (; p !== 0; p = q, q = r, r = 0) inline.always(addFull(scores, height, block, p, overlap));
}

export function addPostings(
  scores: usize,
  height: usize,
  block: usize,
  termCount: usize,
  overlap: bool,
  fresh: bool,
): void {
  if (fresh) memory.copy(scores, block, 4 * height);
  // Each call is compiled on its own, so that no loop tests the flag.
  if (overlap) inline.always(addTerms(scores, height, block, termCount, true));
  else inline.always(addTerms(scores, height, block, termCount, false));
}

function largestOfSixteen(at: usize): v128 {
  return f32x4.pmax(
    f32x4.pmax(v128.load(at), v128.load(at, 16)),
    f32x4.pmax(v128.load(at, 32), v128.load(at, 48)),
  );
}

export function collectScores(scores: usize, height: usize, from: usize, floor: f32): usize {
  let count: usize = 0;
  for (let group = from; group < height && count < <usize>P.ENOUGH_FOUND; group += P.ROW_GROUP) {
    const at = scores + 4 * group;
    const first = f32x4.pmax(inline.always(largestOfSixteen(at)), inline.always(largestOfSixteen(at + 64)));
    const second = f32x4.pmax(
      inline.always(largestOfSixteen(at + 128)),
      inline.always(largestOfSixteen(at + 192)),
    );
    if (!v128.any_true(f32x4.ge(f32x4.pmax(first, second), f32x4.splat(floor)))) continue;
    for (let row = group; row < group + P.ROW_GROUP; row++) {
      store<u32>(scores + 4 * count, <u32>row, 4 * P.FOUND_AT);
      count += <usize>(load<f32>(scores + 4 * row) >= floor);
    }
  }
  return count;
}
