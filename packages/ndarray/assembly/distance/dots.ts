// Dot products of codes. Only the build with relaxed SIMD has 8-bit ones. Its instructions are exact on every
// engine while one side lies from 0 to 127, so a tile adds BYTE_BIAS to its copy of each row.
import { HEADER_CODE_SUM, PANEL } from 'constants/distance';

const BYTE_BIAS: i32 = 64;

/**
 * The kinds of dot product: of 16-bit codes, and two of 8-bit codes. A loop takes its kind as a type, since the
 * optimiser merges inlined copies that differ in a constant back into one that branches.
 */
export class Wide {}
export class Paired {}
export class Fused {}

export function is<Kind, Other>(): bool {
  return idof<Kind>() === idof<Other>();
}

export let fused = false;

/** What this engine makes of a sum and four products of two bytes, also where the standard leaves that open. */
export function dotOfFour(sum: i32, a: i32, b: i32): i32 {
  return i32x4.extract_lane(fusedDots(i32x4.splat(sum), i8x16.splat(<i8>b), i8x16.splat(<i8>a)), 0);
}

export function useFusedDots(wanted: bool): void {
  fused = wanted;
}

export function isNarrow(bits: i32): bool {
  if (!ASC_FEATURE_RELAXED_SIMD && bits === 8) unreachable();
  return bits === 8;
}

/** A row's code must take the bias. A target's has all 8 bits, unless four products must add up within 16. */
export function largestByte(inPanel: bool): i32 {
  return fused && inPanel ? i8.MAX_VALUE : BYTE_BIAS - 1;
}

function fusedDots(sums: v128, codes: v128, targets: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return i32x4.relaxed_dot_i8x16_i7x16_add_s(targets, codes, sums);
  return unreachable();
}

function pairedDots(codes: v128, targets: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return i16x8.relaxed_dot_i8x16_i7x16_s(targets, codes);
  return unreachable();
}

export function withBias(codes: v128): v128 {
  return i8x16.add(codes, i8x16.splat(<i8>BYTE_BIAS));
}

/** What the sums of four targets start from: the bias's share, taken off in advance. */
export function startOf<Kind>(targets: usize): v128 {
  if (is<Kind, Wide>()) return i32x4.splat(0);
  return i32x4.mul(v128.load(targets, HEADER_CODE_SUM * PANEL * 4), i32x4.splat(-BYTE_BIAS));
}

export function wordsAStep<Kind>(): usize {
  return is<Kind, Wide>() ? 1 : 2;
}

/** Adds one step: a word of a row times that of four targets, and at 8 bits the next word of both too. */
export function addDots<Kind>(sums: v128, codes: v128, targets: v128, next: v128, after: v128): v128 {
  if (is<Kind, Wide>()) return i32x4.add(sums, i32x4.dot_i16x8_s(codes, targets));
  if (is<Kind, Fused>()) return fusedDots(fusedDots(sums, codes, targets), next, after);
  const halves = i16x8.add(pairedDots(codes, targets), pairedDots(next, after));
  return i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(halves));
}
