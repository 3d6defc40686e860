import { checkFlag, checkInteger, checkOptions, show } from '../core/checks.js';
import { toNDArray } from '../core/convert.js';
import { DEFAULT_STYLE, formatArray } from '../core/format.js';
import type { ArrayInput } from '../core/ndarray.js';

/** Options of `array2string`. */
export interface PrintOptions {
  /** The most digits after the point, up to 50. 8 by default. */
  precision?: number;
  /** Whether tiny values print as 0 instead of bringing on scientific notation. */
  suppressSmall?: boolean;
  /** The size above which long axes are shortened. 1000 by default; Infinity prints everything. */
  threshold?: number;
  /** How many entries stay at each end of a shortened axis. 3 by default. */
  edgeitems?: number;
  /** The column at which rows wrap. 75 by default. */
  maxLineWidth?: number;
  /** What stands between elements. A space by default. */
  separator?: string;
}

/**
 * The text that `toString` gives, with control over digits and shortening.
 *
 * @example
 * nd.array2string([1 / 3, 2], { precision: 2, separator: ', ' }); // '[0.33, 2.  ]'
 */
export function array2string(a: ArrayInput, options?: PrintOptions): string {
  const fn = 'array2string';
  checkOptions(fn, options, Object.keys(DEFAULT_STYLE));
  const count = (name: 'threshold' | 'edgeitems' | 'maxLineWidth', min: number): number => {
    const value = options?.[name] ?? DEFAULT_STYLE[name];
    return value === Number.POSITIVE_INFINITY ? value : checkInteger(fn, name, value, min);
  };
  const { precision = DEFAULT_STYLE.precision, separator = DEFAULT_STYLE.separator } = options ?? {};
  if (typeof separator !== 'string')
    throw new TypeError(`${fn}: separator is ${show(separator)}; use a string`);
  return formatArray(toNDArray(fn, a), {
    precision: checkInteger(fn, 'precision', precision, 0, 50),
    suppressSmall: checkFlag(fn, 'suppressSmall', options?.suppressSmall),
    threshold: count('threshold', 0),
    edgeitems: count('edgeitems', 1),
    maxLineWidth: count('maxLineWidth', 1),
    separator,
  });
}
