// Decimal digits to the nearest float64, without making a string.

/** Any 15 digits are exact in a float64, and so is 10 to a power up to 22. */
export enum Exact {
  Digits = 15,
  /** A number below this can take one more digit. */
  HeadLimit = 1e14,
  Power = 22,
}

export const EXACT_POWERS = Float64Array.from({ length: Exact.Power + 1 }, (_, power) =>
  Number(`1e${power}`),
);

/** Within this power of ten, no step below overflows or loses bits to underflow. */
const MAX_POWER = 250;

/** Well above the 2⁻¹⁰² or so that the double-double product can be off by. */
const RELATIVE_ERROR = 2 ** -90;

const SPLITTER = 2 ** 27 + 1;

// 10^p as the sum of two floats, at p + MAX_POWER. Each is worked out on first use.
const high = new Float64Array(2 * MAX_POWER + 1);
const low = new Float64Array(2 * MAX_POWER + 1);

function fillPower(power: number): void {
  // Scaled by 2^shift to a whole number of about 130 bits.
  const shift = Math.ceil(130 - power * Math.log2(10));
  const ten = 10n ** BigInt(Math.abs(power));
  const scaled = power >= 0 ? ten << BigInt(shift) : (1n << BigInt(shift)) / ten;
  const rounded = Number(scaled);
  const scale = Number(1n << BigInt(Math.abs(shift)));
  const unscale = (value: number): number => (shift >= 0 ? value / scale : value * scale);
  high[power + MAX_POWER] = unscale(rounded);
  low[power + MAX_POWER] = unscale(Number(scaled - BigInt(rounded)));
}

/** `a * b - product`, exactly, where `product` is the rounded `a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * Turns `head`, which is in `values[at]`, into the float64 nearest to `(head × 10^tailDigits + tail) × 10^power`,
 * where each part has at most 15 digits. False if that is out of range or too near a tie to be sure.
 * Floats travel in `values` because V8 would box them between calls.
 */
export function storeNearest(
  values: Float64Array,
  at: number,
  tail: number,
  tailDigits: number,
  power: number,
): boolean {
  if (Math.abs(power) > MAX_POWER) return false;
  const head = values[at];
  const shift = EXACT_POWERS[tailDigits];
  const shifted = head * shift;
  const digits = shifted + tail;
  const digitsLow = shifted - digits + tail + productError(head, shift, shifted);
  if (high[power + MAX_POWER] === 0) fillPower(power);
  const ten = high[power + MAX_POWER];
  const product = digits * ten;
  const rest = productError(digits, ten, product) + (digits * low[power + MAX_POWER] + digitsLow * ten);
  const doubt = product * RELATIVE_ERROR;
  values[at] = product + (rest + doubt);
  return values[at] === product + (rest - doubt);
}
