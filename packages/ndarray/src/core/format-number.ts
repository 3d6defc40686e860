// Elements as text, laid out as NumPy lays them out: one notation and one width for a whole array.
import { type DType, isFloat, type Scalar } from './dtype.js';

export interface NumberStyle {
  readonly precision: number;
  readonly suppressSmall: boolean;
}

/** The fewest digits that read back as the same float, in the form `d.ddde±x`. */
function shortest(value: number, dtype: DType): string {
  for (let digits = 0; dtype === 'float32' && digits < 9; digits++) {
    const text = rounded(value, digits, 'toExponential');
    if (Math.fround(Number(text)) === value) return text;
  }
  return value.toExponential();
}

/** `value` to so many decimals. JS rounds an exact half away from zero; NumPy, like C, to even. */
function rounded(value: number, decimals: number, method: 'toFixed' | 'toExponential'): string {
  const tie = new RegExp(`^(\\d+\\.\\d{${decimals}})50*(e.*)?$`).exec(value[method](100));
  if (tie && /[02468]\.?$/.test(tie[1])) return tie[1] + (tie[2] ?? '');
  return value[method](decimals);
}

/** The digits before and after the point, without trailing zeros. */
function positional(value: number, dtype: DType, precision: number): [whole: string, fraction: string] {
  const [mantissa, power] = shortest(value, dtype).split('e');
  const point = Number(power) + 1;
  const digits = '0'.repeat(Math.max(1 - point, 0)) + mantissa.replace('.', '').padEnd(point, '0');
  const exact = `${digits.slice(0, Math.max(point, 1))}.${digits.slice(Math.max(point, 1))}`;
  const text = digits.length - Math.max(point, 1) > precision ? rounded(value, precision, 'toFixed') : exact;
  const [whole, fraction = ''] = text.split('.');
  return [whole, fraction.replace(/0+$/, '')];
}

const longest = (texts: readonly string[]): number => texts.reduce((n, text) => Math.max(n, text.length), 0);

function positionalTexts(sizes: number[], dtype: DType, precision: number): string[] {
  const parts = sizes.map((size) => positional(size, dtype, precision));
  const decimals = longest(parts.map(([, fraction]) => fraction));
  return parts.map(([whole, fraction]) => `${whole}.${fraction.padEnd(decimals)}`);
}

function scientificTexts(sizes: number[], dtype: DType, precision: number): string[] {
  const fractionOf = (text: string): string => text.split('e')[0].slice(2).replace(/0+$/, '');
  const exact = sizes.map((size) => shortest(size, dtype));
  const cut = exact.map((text, i) =>
    fractionOf(text).length > precision ? rounded(sizes[i], precision, 'toExponential') : text,
  );
  const decimals = longest(cut.map(fractionOf));
  const parts = sizes.map((size) => rounded(size, decimals, 'toExponential').split(/e(.)/));
  const powerDigits = Math.max(2, longest(parts.map(([, , power]) => power)));
  return parts.map(
    ([mantissa, sign, power]) => `${mantissa.padEnd(2, '.')}e${sign}${power.padStart(powerDigits, '0')}`,
  );
}

function floatTexts(values: number[], dtype: DType, { precision, suppressSmall }: NumberStyle): string[] {
  const sizes = values.filter(Number.isFinite).map(Math.abs);
  const most = sizes.reduce((a, b) => Math.max(a, b), 0);
  const least = sizes.reduce((a, b) => (b === 0 ? a : Math.min(a, b)), Number.POSITIVE_INFINITY);
  const [round, large] = dtype === 'float32' ? [Math.fround, 1e6] : [Number, 1e8];
  const spread = !suppressSmall && (least < round(1e-4) || round(most / least) > 1000);
  const texts = (most >= large || spread ? scientificTexts : positionalTexts)(sizes, dtype, precision);
  let next = 0;
  return values.map((value) => {
    if (Number.isNaN(value)) return 'nan';
    return (value < 0 || Object.is(value, -0) ? '-' : '') + (Number.isFinite(value) ? texts[next++] : 'inf');
  });
}

/** Each value as text, all of one width. */
export function formatElements(values: Scalar[], dtype: DType, style: NumberStyle): string[] {
  const texts = isFloat(dtype) ? floatTexts(values as number[], dtype, style) : values.map(String);
  const width = longest(texts);
  return texts.map((text) => text.padStart(width));
}
