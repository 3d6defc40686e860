// Round values along an axis, with short labels that share one notation.

/** The most characters in a label, which the picture leaves room for. */
const MAX_LABEL = 9;

/** Ticks that differ only after so many digits are counted from an offset. */
const MAX_DIGITS = 6;

const FACTOR_NAMES: Record<number, string> = { 3: 'thousands', 6: 'millions', 9: 'billions' };

export interface Scale {
  /** Each tick's share of the way from the least value to the greatest, and its text. */
  readonly ticks: readonly { readonly share: number; readonly label: string }[];
  /** What follows the axis's name when the labels are not the values themselves, such as ' (millions)'. */
  readonly unit: string;
}

const exponentOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** `whole` × 10^`exponent`, without the rounding of a product. */
const decimal = (whole: number, exponent: number): number => Number(`${whole}e${exponent}`);

/** Each of `wholes` × 10^`exponent`. Years, which have four digits, get no comma. */
function format(wholes: readonly number[], exponent: number): string[] {
  const values = wholes.map((whole) => decimal(whole, exponent));
  const { format: write } = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: Math.min(Math.max(0, -exponent), MAX_LABEL),
    useGrouping: values.some((value) => Math.abs(value) >= 10_000),
  });
  return values.map(write);
}

function offsetText(offset: number): string {
  if (offset === 0) return '';
  const size = Math.abs(offset);
  const isPlain = size >= 1e-3 && size < 1e16;
  const digits = isPlain
    ? size.toLocaleString('en-US', { maximumSignificantDigits: 21 })
    : size.toExponential();
  return ` ${offset > 0 ? '−' : '+'} ${digits}`;
}

function labelled(min: number, max: number, offset: number): Scale {
  const rough = (max - min) / 8;
  const power = exponentOf(rough);
  const size = [1, 2, 5].find((factor) => decimal(factor, power) >= rough);
  const [step, exponent] = size ? [size, power] : [1, power + 1];
  const first = Math.ceil((min - offset) / decimal(step, exponent));
  const shareOf = (whole: number): number => (decimal(whole, exponent) - (min - offset)) / (max - min);
  const wholes = Array.from({ length: 9 }, (_, i) => (first + i) * step).filter(
    (whole) => shareOf(whole) <= 1,
  );

  const fits = format(wholes, exponent).every((label) => label.length <= MAX_LABEL);
  const top = exponent + exponentOf(Math.max(...wholes.map(Math.abs)));
  if (!fits && offset === 0 && top - exponent >= MAX_DIGITS) {
    // Cutting digits off the outer end finds the roundest number in the range, if it has one.
    const outer = min > 0 ? max : min;
    return labelled(min, max, decimal(Math.trunc(outer / decimal(1, exponent + 2)), exponent + 2));
  }
  // Four digits before the point read better than a fraction: 1400 millions, not 1.4 billions.
  const factor = fits ? 0 : 3 * Math.floor(Math.max(top - 1, exponent) / 3);
  const labels = format(wholes, exponent - factor);
  return {
    ticks: wholes.map((whole, i) => ({ share: shareOf(whole), label: labels[i] })),
    unit:
      offsetText(offset) + (factor === 0 ? '' : ` (${FACTOR_NAMES[factor] ?? `in units of 1e${factor}`})`),
  };
}

export function chooseTicks({ min, max }: { min: number; max: number }): Scale {
  return labelled(min, max, 0);
}
