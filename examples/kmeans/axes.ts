// What to draw along each axis, and over what range.
import * as nd from 'ndshare';
import type { Input } from './input.js';
import { centresOf, type Model } from './model.js';
import { principalPlane } from './projection.js';

/** Two columns stand for all if they hold this share of the variance of the centres. */
const TELLING_SHARE = 0.9;

/** At each end, this share of the points may be left outside the frame, if they lie far out. */
const OUTLIER_SHARE = 0.01;

export interface Axis {
  readonly name: string;
  /** The place of each point. */
  readonly values: Float64Array;
  /** The place of each centre; undefined if the axis only numbers the rows. */
  readonly centres: Float64Array | undefined;
  min: number;
  max: number;
}

/** With `framesCentres`, the range reaches every centre, however far it lies from the points. */
function makeAxis(name: string, values: Float64Array, centres?: Float64Array, framesCentres = false): Axis {
  const sorted = values.toSorted();
  const cut = Math.floor(sorted.length * OUTLIER_SHARE);
  const [low, high] = [sorted[cut], sorted[sorted.length - 1 - cut]];
  const reach = high - low || Infinity;
  let min = sorted.find((value) => value >= low - reach) ?? low;
  let max = sorted.findLast((value) => value <= high + reach) ?? high;
  for (const centre of (framesCentres && centres) || [])
    [min, max] = [Math.min(min, centre), Math.max(max, centre)];
  const margin = (max - min) * 0.04 || Math.abs(max) * 0.1 || 1;
  return { name, values, centres, min: min - margin, max: max + margin };
}

/** Widens one axis until a degree of each covers as much of the page as of the ground. */
function keepMapShape(x: Axis, y: Axis, aspect: number): void {
  const squeeze = Math.max(0.3, Math.cos((((y.min + y.max) / 2) * Math.PI) / 180));
  const excess = ((x.max - x.min) * squeeze) / (y.max - y.min) / aspect;
  const axis = excess > 1 ? y : x;
  const added = ((axis.max - axis.min) * (Math.max(excess, 1 / excess) - 1)) / 2;
  axis.min -= added;
  axis.max += added;
}

/** By the cosine only a row's direction counts, and the centres have length 1. */
function asCompared(input: Input): Pick<Input, 'points' | 'scaled'> {
  if (input.metric !== 'cosine') return input;
  const lengths = nd.norm(input.scaled, { axis: 1, keepdims: true });
  return { points: nd.divide(input.points, lengths), scaled: nd.divide(input.scaled, lengths) };
}

/** A map if there are such columns; else the two that part the centres, or the principal components. */
export function chooseAxes(
  input: Input,
  model: Model,
  aspect: number,
  framesCentres: boolean,
): { x: Axis; y: Axis; remark: string } {
  const { columns } = input;
  const { points, scaled } = asCompared(input);
  const centres = centresOf(model);
  const along = (column: number): Axis => {
    const [values, marks] = [points, centres].map((rows) => rows.slice(':', column).astype('float64').data);
    return makeAxis(columns[column], values, marks, framesCentres);
  };
  if (columns.length === 1) {
    return { x: along(0), y: makeAxis('row', nd.arange(points.shape[0]).data), remark: '' };
  }
  const remark = columns.length > 2 ? `Two of ${columns.length} columns are shown.` : '';
  const longitude = columns.findIndex((name) => /^(longitude|lon|long|lng)$/i.test(name));
  const latitude = columns.findIndex((name) => /^(latitude|lat)$/i.test(name));
  if (longitude >= 0 && latitude >= 0) {
    const [x, y] = [longitude, latitude].map(along);
    keepMapShape(x, y, aspect);
    return { x, y, remark };
  }
  const spreads = nd.std(model.scaledCentres, { axis: 0 }).data;
  const widest = [...columns.keys()].sort((a, b) => spreads[b] - spreads[a]).slice(0, 2);
  if (Math.hypot(spreads[widest[0]], spreads[widest[1]]) >= Math.sqrt(TELLING_SHARE) * nd.norm(spreads)) {
    const [x, y] = widest.sort((a, b) => a - b).map(along);
    return { x, y, remark };
  }
  const [x, y] = principalPlane(scaled, model.scaledCentres, framesCentres).map((each) =>
    makeAxis(each.name, each.values, each.centres, framesCentres),
  );
  return { x, y, remark: `${columns.length} columns are projected onto a plane.` };
}
