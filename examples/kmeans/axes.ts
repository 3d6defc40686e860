// Which two columns to draw, and over what range.
import type * as nd from 'ndshare';

/** At each end, this share of the points may be left outside the frame, if they lie far out. */
const OUTLIER_SHARE = 0.01;

export interface Axis {
  readonly name: string;
  /** The column of the points; undefined for the row number. */
  readonly column: number | undefined;
  readonly values: Float64Array;
  min: number;
  max: number;
}

/** Longitude and latitude if there are such columns, else those on which the centres lie furthest apart. */
export function pickColumns(
  columns: readonly string[],
  centres: nd.NDArray<'float64'>,
): { x: number; y: number | undefined; isMap: boolean } {
  const x = columns.findIndex((name) => /^(longitude|lon|long|lng)$/i.test(name));
  const y = columns.findIndex((name) => /^(latitude|lat)$/i.test(name));
  if (x >= 0 && y >= 0) return { x, y, isMap: true };
  const spreads = columns.map((_, column) => {
    const values = centres.slice(':', column).copy().data.sort();
    return values[values.length - 1] - values[0];
  });
  const widest = [...columns.keys()]
    .sort((a, b) => spreads[b] - spreads[a])
    .slice(0, 2)
    .sort((a, b) => a - b);
  return { x: widest[0], y: widest[1], isMap: false };
}

export function makeAxis(name: string, column: number | undefined, values: Float64Array): Axis {
  const sorted = values.toSorted();
  const cut = Math.floor(sorted.length * OUTLIER_SHARE);
  const [low, high] = [sorted[cut], sorted[sorted.length - 1 - cut]];
  const reach = high - low || Infinity;
  const min = sorted.find((value) => value >= low - reach) ?? low;
  const max = sorted.findLast((value) => value <= high + reach) ?? high;
  const margin = (max - min) * 0.04 || Math.abs(max) * 0.1 || 1;
  return { name, column, values, min: min - margin, max: max + margin };
}

/** Widens one axis until a degree of each covers as much of the page as of the ground. */
export function keepMapShape(x: Axis, y: Axis, aspect: number): void {
  const squeeze = Math.max(0.3, Math.cos((((y.min + y.max) / 2) * Math.PI) / 180));
  const excess = ((x.max - x.min) * squeeze) / (y.max - y.min) / aspect;
  const axis = excess > 1 ? y : x;
  const added = ((axis.max - axis.min) * (Math.max(excess, 1 / excess) - 1)) / 2;
  axis.min -= added;
  axis.max += added;
}

/** Round values along an axis. */
export function ticks({ min, max }: Axis): number[] {
  const rough = (max - min) / 8;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const values = Array.from({ length: 10 }, (_, i) =>
    Number(((Math.ceil(min / step) + i) * step).toPrecision(14)),
  );
  return values.filter((value) => value >= min && value <= max);
}
