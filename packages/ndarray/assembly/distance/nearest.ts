// One point's two nearest centroids within a group, with a centroid in each lane. docs/exactness.md derives the bounds.
import {
  EXCESS_MARGIN,
  HEADER_EXCESS,
  HEADER_NORM,
  HEADER_RESIDUAL,
  HEADER_WORDS,
  LARGEST_BOUND,
  PANEL,
  RESIDUAL_FLOOR,
  ROUNDING_MARGIN,
  SUM_MARGIN,
  TERM_SQUARE,
  UNDERFLOW_MARGIN,
} from 'constants/distance';
import { addDots, Fused, fused, is, Paired, startOf, Wide, wordsAStep } from './dots';
import { smallest, swapHalves, swapNeighbours, term } from './shared';
import { lane, largestHeader, narrow, STEP, words } from './tile';

/** What the last call found: the nearest's place, bounds on its distance, and a lower bound on all others. */
export let place: i32 = 0;
export let lowerBound: f32 = 0;
export let upperBound: f32 = 0;
export let othersBound: f32 = 0;
/** After `nearestExactly`: its squared distance. */
export let square: f64 = 0;

function setBounds(lower: f32, upper: f32, others: f32): void {
  lowerBound = (lower < <f32>LARGEST_BOUND ? lower : <f32>LARGEST_BOUND) * <f32>(1 - ROUNDING_MARGIN);
  othersBound = (others < <f32>LARGEST_BOUND ? others : <f32>LARGEST_BOUND) * <f32>(1 - ROUNDING_MARGIN);
  upperBound = upper * <f32>(1 + ROUNDING_MARGIN);
}

/** Writes a group's largest norm and residual, and the share of its length that no residual exceeds. */
export function surveyGroup(first: i32, end: i32, out: usize): void {
  let share: f32 = 0;
  for (let t = first; t < end; t++) {
    const excess = load<f32>(lane(t), HEADER_RESIDUAL * STEP) - <f32>RESIDUAL_FLOOR;
    if (excess > 0)
      share = max(share, (<f32>SUM_MARGIN * excess) / sqrt(load<f32>(lane(t), HEADER_NORM * STEP)));
  }
  v128.store(
    out,
    f32x4(
      largestHeader(HEADER_NORM, first, end),
      largestHeader(HEADER_RESIDUAL, first, end),
      share < 0.5 ? share : Infinity,
      0,
    ),
  );
}

/** Lanes 0 and 2 are lower bounds and lane 1 an upper bound, from squares of the same kinds. */
function boundsFrom(squares: v128, squared: f32, rooted: f32, length: f32, survey: usize): v128 {
  const outwards = f32x4(-1, 1, -1, 0);
  const roots = f32x4.sqrt(
    f32x4.pmax(f32x4.add(squares, f32x4.mul(outwards, f32x4.splat(squared))), f32x4.splat(0)),
  );
  const shared = f32x4.mul(v128.load32_splat(survey, 8), f32x4.add(roots, f32x4.splat(length)));
  const residuals = f32x4.pmin(
    v128.load32_splat(survey, 4),
    f32x4.add(shared, f32x4.splat(<f32>RESIDUAL_FLOOR)),
  );
  return f32x4.add(roots, f32x4.mul(outwards, f32x4.add(residuals, f32x4.splat(rooted))));
}

function boundByCodes(record: usize, first: f32, second: f32, survey: usize): void {
  const norm = load<f32>(record, 4 * HEADER_NORM);
  const own = load<f32>(record, 4 * HEADER_RESIDUAL);
  const length = sqrt(norm) + own;
  const largestNorm = load<f32>(survey);
  const least = max<f32>(first + norm, 0);
  const mostNorm = <f32>(2 * SUM_MARGIN) * (norm + least);
  const rounding = <f32>(2 * ROUNDING_MARGIN) * (norm + min(mostNorm, largestNorm));
  const squares = f32x4.pmin(
    f32x4(least, least + rounding, second + norm, 0),
    f32x4.splat(<f32>LARGEST_BOUND),
  );
  let found = inline.always(boundsFrom(squares, 0, own, length, survey));
  // Where centroids are short beside their distances, as in noise, a point's residual hardly tells them apart.
  if (largestNorm * 2 <= least) {
    const squared =
      <f32>(2 * SUM_MARGIN) * own * (sqrt(largestNorm) + <f32>EXCESS_MARGIN * length) +
      <f32>ROUNDING_MARGIN * (norm + least);
    const rooted = <f32>(2 * ROUNDING_MARGIN) * length + <f32>UNDERFLOW_MARGIN;
    const sharper = boundsFrom(
      f32x4.add(squares, v128.load32_splat(record, 4 * HEADER_EXCESS)),
      squared,
      rooted,
      length,
      survey,
    );
    found = i32x4.shuffle(f32x4.pmax(found, sharper), f32x4.pmin(found, sharper), 0, 5, 2, 3);
  }
  inline.always(
    setBounds(f32x4.extract_lane(found, 0), f32x4.extract_lane(found, 1), f32x4.extract_lane(found, 2)),
  );
}

/** Four squared distances, less the point's norm. */
function partial(dots: v128, targets: usize, factor: v128): v128 {
  const product = f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(dots), v128.load(targets)), factor);
  return f32x4.add(v128.load(targets, HEADER_NORM * STEP), product);
}

/** `addDots` for the four targets at `at`. */
function addStep<Kind>(sums: v128, codes: v128, next: v128, at: usize): v128 {
  const after = is<Kind, Wide>() ? next : v128.load(at, STEP);
  return inline.always(addDots<Kind>(sums, codes, v128.load(at), next, after));
}

function nearestOfKind<Kind>(record: usize, start: usize, first: i32, end: i32, survey: usize): void {
  const factor = f32x4.splat(-2 * load<f32>(record));
  const last = start + ((words - HEADER_WORDS) << 2);
  let least = f32x4.splat(Infinity);
  let second = least;
  let places = i32x4.splat(0);
  for (let t = first; t < end; t += PANEL) {
    const targets = lane(t);
    let a = inline.always(startOf<Kind>(targets));
    let b = inline.always(startOf<Kind>(targets + 16));
    let c = inline.always(startOf<Kind>(targets + 32));
    let d = inline.always(startOf<Kind>(targets + 48));
    let at = targets + HEADER_WORDS * STEP;
    let word = start;
    if (end - t > PANEL / 2) {
      do {
        const codes = v128.load32_splat(word);
        const next = is<Kind, Wide>() ? codes : v128.load32_splat(word, 4);
        a = inline.always(addStep<Kind>(a, codes, next, at));
        b = inline.always(addStep<Kind>(b, codes, next, at + 16));
        c = inline.always(addStep<Kind>(c, codes, next, at + 32));
        d = inline.always(addStep<Kind>(d, codes, next, at + 48));
        at += STEP * wordsAStep<Kind>();
        word += 4 * wordsAStep<Kind>();
      } while (word < last);
    } else {
      do {
        const codes = v128.load32_splat(word);
        const next = is<Kind, Wide>() ? codes : v128.load32_splat(word, 4);
        a = inline.always(addStep<Kind>(a, codes, next, at));
        b = inline.always(addStep<Kind>(b, codes, next, at + 16));
        at += STEP * wordsAStep<Kind>();
        word += 4 * wordsAStep<Kind>();
      } while (word < last);
    }
    for (let half = 0; half < PANEL && t + half < end; half += PANEL / 2) {
      const left = inline.always(partial(a, targets + (half << 2), factor));
      const right = inline.always(partial(b, targets + (half << 2) + 16, factor));
      const lesser = f32x4.pmin(left, right);
      second = f32x4.pmin(f32x4.pmin(second, f32x4.pmax(left, right)), f32x4.pmax(least, lesser));
      // Places only rise, so the larger is the later.
      const here = i32x4.add(i32x4.splat(t + half), v128.and(f32x4.lt(right, left), i32x4.splat(4)));
      places = i32x4.max_s(places, v128.and(f32x4.lt(lesser, least), here));
      least = f32x4.pmin(least, lesser);
      a = c;
      b = d;
    }
  }
  const nearest = inline.always(smallest(least));
  const which = ctz(i32x4.bitmask(f32x4.eq(least, f32x4.splat(nearest)))) & 3;
  const winner = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(which));
  places = v128.and(places, winner);
  places = v128.or(places, swapHalves(places));
  place = i32x4.extract_lane(v128.or(places, swapNeighbours(places)), 0) + which;
  const runnerUp = inline.always(smallest(v128.bitselect(second, least, winner)));
  inline.always(boundByCodes(record, nearest, runnerUp, survey));
}

/** `codes` are the record's, from `loneCodes`. */
export function nearestByCodes(record: usize, codes: usize, first: i32, end: i32, survey: usize): void {
  if (!ASC_FEATURE_RELAXED_SIMD || !narrow) nearestOfKind<Wide>(record, codes, first, end, survey);
  else if (fused) nearestOfKind<Fused>(record, codes, first, end, survey);
  else nearestOfKind<Paired>(record, codes, first, end, survey);
}

/** `packed` holds the centroids four at a time, interleaved, and filled up with infinity. */
export function nearestExactly(
  point: usize,
  cols: i32,
  packed: usize,
  first: i32,
  end: i32,
  unit: f64,
): void {
  let least = f64x2.splat(Infinity);
  let second = least;
  let places = i32x4.splat(0);
  let at = packed + ((first * cols) << 3);
  for (let t = first; t < end; t += 4) {
    let left = f64x2.splat(0);
    let right = left;
    for (let c = point, last = point + (cols << 3); c < last; c += 8, at += 32) {
      const value = v128.load64_splat(c);
      left = f64x2.add(left, inline.always(term(TERM_SQUARE, value, v128.load(at))));
      right = f64x2.add(right, inline.always(term(TERM_SQUARE, value, v128.load(at, 16))));
    }
    const lesser = f64x2.pmin(left, right);
    second = f64x2.pmin(f64x2.pmin(second, f64x2.pmax(left, right)), f64x2.pmax(least, lesser));
    const here = i32x4.add(i32x4.splat(t), v128.and(f64x2.lt(right, left), i32x4.splat(2)));
    places = i32x4.max_s(places, v128.and(f64x2.lt(lesser, least), here));
    least = f64x2.pmin(least, lesser);
  }
  const even = f64x2.extract_lane(least, 0);
  const odd = f64x2.extract_lane(least, 1);
  const evenPlace = i32x4.extract_lane(places, 0);
  const oddPlace = i32x4.extract_lane(places, 2) + 1;
  place = select(
    oddPlace,
    evenPlace,
    <i32>(odd < even) | (<i32>(odd === even) & <i32>(oddPlace < evenPlace)),
  );
  const swapped = swapHalves(least);
  const others = f64x2.pmin(f64x2.pmin(second, swapHalves(second)), f64x2.pmax(least, swapped));
  const both = f64x2.shuffle(f64x2.pmin(least, swapped), others, 0, 2);
  square = f64x2.extract_lane(both, 0);
  const roots = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sqrt(both), f64x2.splat(unit)));
  const floor = <f32>UNDERFLOW_MARGIN;
  inline.always(
    setBounds(
      f32x4.extract_lane(roots, 0) - floor,
      f32x4.extract_lane(roots, 0) + floor,
      f32x4.extract_lane(roots, 1) - floor,
    ),
  );
}
