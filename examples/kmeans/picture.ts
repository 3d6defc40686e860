// The clusters as an SVG scatter plot.
import type * as nd from 'ndshare';
import { type Axis, keepMapShape, makeAxis, pickColumns, ticks } from './axes.js';
import type { Input } from './input.js';
import { count, shorten } from './summary.js';

export interface Clusters {
  readonly centroids: nd.NDArray<'float64'>;
  readonly labels: nd.NDArray<'int32'>;
}

const PAGE = { width: 1200, height: 720 };
const PLOT = { left: 100, top: 80, width: 920, height: 570 };
const LEGEND_ROWS = 24;

const toX = (axis: Axis, value: number): number =>
  Math.round(PLOT.left + (PLOT.width * (value - axis.min)) / (axis.max - axis.min));
const toY = (axis: Axis, value: number): number =>
  Math.round(PLOT.top + (PLOT.height * (axis.max - value)) / (axis.max - axis.min));
const isInside = (axis: Axis, value: number): boolean => value >= axis.min && value <= axis.max;

/** Hues a golden angle apart stay distinct for any number of clusters. */
function colour(cluster: number): string {
  return `hsl(${Math.round(210 + cluster * 137.5) % 360}, 70%, ${[45, 56, 34][cluster % 3]}%)`;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

function frame(x: Axis, y: Axis): string[] {
  const { left, top, width, height } = PLOT;
  const middle = 'text-anchor="middle"';
  const label = (value: number): string => (String(value).length > 9 ? value.toExponential() : String(value));
  const line = (path: string): string => `<path d="${path}" stroke="#e6e6e6"/>`;
  return [
    ...ticks(x).flatMap((value) => [
      line(`M${toX(x, value)} ${top}v${height}`),
      text(toX(x, value), top + height + 20, label(value), middle),
    ]),
    ...ticks(y).flatMap((value) => [
      line(`M${left} ${toY(y, value)}h${width}`),
      text(left - 8, toY(y, value) + 4, label(value), 'text-anchor="end"'),
    ]),
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="#999"/>`,
    text(left + width / 2, top + height + 48, shorten(x.name, 80), `${middle} font-size="15"`),
    text(-(top + height / 2), 24, shorten(y.name, 60), `${middle} font-size="15" transform="rotate(-90)"`),
  ];
}

/** At most one dot for each pixel, so the file stays small however many points there are. */
function dots(
  x: Axis,
  y: Axis,
  labels: nd.NDArray<'int32'>,
  k: number,
): { paths: string[]; outside: number } {
  const isTaken = new Uint8Array(PAGE.width * PAGE.height);
  const moves = new Array<string>(k).fill('');
  let outside = 0;
  for (let i = 0; i < labels.size; i++) {
    if (!isInside(x, x.values[i]) || !isInside(y, y.values[i])) {
      outside++;
      continue;
    }
    const [px, py] = [toX(x, x.values[i]), toY(y, y.values[i])];
    if (!isTaken[py * PAGE.width + px]) moves[labels.get(i)] += `M${px} ${py}h.01`;
    isTaken[py * PAGE.width + px] = 1;
  }
  const size = labels.size > 5000 ? 2 : labels.size > 500 ? 4 : 7;
  const paths = moves.map(
    (path, i) => `<path d="${path}" stroke="${colour(i)}" stroke-width="${size}" stroke-linecap="round"/>`,
  );
  return { paths, outside };
}

function centreMarks(x: Axis, y: Axis, centres: nd.NDArray<'float64'>): string[] {
  const k = centres.shape[0];
  return Array.from({ length: k }, (_, i) => {
    const [cx, cy] = [x, y].map(({ column, min, max }) =>
      column === undefined ? (min + max) / 2 : centres.get(i, column),
    );
    if (!isInside(x, cx) || !isInside(y, cy)) return '';
    const [px, py] = [toX(x, cx), toY(y, cy)];
    const circle = `<circle cx="${px}" cy="${py}" r="${k > LEGEND_ROWS ? 3 : 10}" fill="#fff" fill-opacity=".85" stroke="#222"/>`;
    return k > LEGEND_ROWS
      ? circle
      : circle + text(px, py + 4, `${i}`, 'text-anchor="middle" font-size="12"');
  });
}

function legend(sizes: readonly number[]): string[] {
  const left = PLOT.left + PLOT.width + 24;
  const top = (row: number): number => PLOT.top + 12 + 22 * row;
  const rows = sizes
    .slice(0, LEGEND_ROWS)
    .flatMap((size, i) => [
      `<circle cx="${left + 6}" cy="${top(i + 1) - 4}" r="6" fill="${colour(i)}"/>`,
      text(left + 20, top(i + 1), `${i}`),
      text(left + 130, top(i + 1), size.toLocaleString('en-US'), 'text-anchor="end"'),
    ]);
  const more =
    sizes.length > LEGEND_ROWS
      ? text(left, top(LEGEND_ROWS + 1), `and ${sizes.length - LEGEND_ROWS} more`)
      : '';
  return [
    text(left, top(0), 'cluster', 'fill="#666"'),
    text(left + 130, top(0), 'rows', 'fill="#666" text-anchor="end"'),
    ...rows,
    more,
  ];
}

export function drawClusters(
  { title, points, columns }: Input,
  { centroids, labels }: Clusters,
  sizes: readonly number[],
): string {
  const picked = pickColumns(columns, centroids);
  const [x, y] = [picked.x, picked.y].map((column) =>
    column === undefined
      ? makeAxis(
          'row',
          column,
          Float64Array.from({ length: labels.size }, (_, row) => row),
        )
      : makeAxis(columns[column], column, points.slice(':', column).astype('float64').data),
  );
  if (picked.isMap) keepMapShape(x, y, PLOT.width / PLOT.height);
  const { paths, outside } = dots(x, y, labels, sizes.length);
  const remarks = [
    `${count(labels.size, 'row')}; circles mark the centres.`,
    columns.length > 2 ? `Two of ${columns.length} columns are shown.` : '',
    outside > 0 ? `Not shown: ${count(outside, 'row')} far outside the frame.` : '',
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${PAGE.width} ${PAGE.height}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="${PAGE.width}" height="${PAGE.height}" fill="#fff"/>`,
    text(
      PLOT.left,
      38,
      `${count(sizes.length, 'cluster')} in ${shorten(title, 70)}`,
      'font-size="20" font-weight="bold"',
    ),
    text(PLOT.left, 62, remarks.filter(Boolean).join(' '), 'fill="#666"'),
    ...frame(x, y),
    ...paths,
    ...centreMarks(x, y, centroids),
    ...legend(sizes),
    '</svg>\n',
  ].join('\n');
}
