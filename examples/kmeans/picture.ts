// The clusters as an SVG scatter plot.
import type * as nd from 'ndshare';
import { type Axis, chooseAxes } from './axes.js';
import type { Input } from './input.js';
import type { Model } from './model.js';
import { count, shorten } from './summary.js';
import { chooseTicks } from './ticks.js';

export interface Clusters {
  readonly model: Model;
  readonly labels: nd.NDArray<'int32'>;
  readonly sizes: readonly number[];
  /** Whether the centres come from an earlier run. */
  readonly isSaved: boolean;
}

const PAGE = { width: 1200, height: 720 };
const PLOT = { left: 120, top: 80, width: 900, height: 570 };
const LEGEND_ROWS = 24;

const toX = (axis: Axis, value: number): number =>
  Math.round(PLOT.left + (PLOT.width * (value - axis.min)) / (axis.max - axis.min));
const toY = (axis: Axis, value: number): number =>
  Math.round(PLOT.top + (PLOT.height * (axis.max - value)) / (axis.max - axis.min));
const isInside = (axis: Axis, value: number): boolean => value >= axis.min && value <= axis.max;

const PALETTE = [
  '#2b6fc2',
  '#ee8a1c',
  '#2a9d4a',
  '#d6363c',
  '#8a56c4',
  '#1fb5c9',
  '#e26fb4',
  '#8a5a3c',
  '#a9ad1e',
  '#566270',
];

/** After the palette come hues a golden angle apart, which stay distinct for any number of clusters. */
function colour(cluster: number): string {
  return PALETTE[cluster] ?? `hsl(${Math.round(cluster * 137.5) % 360}, 70%, ${[68, 30, 52][cluster % 3]}%)`;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

/** The name gives way to the unit, without which the labels would mislead. */
function title(name: string, unit: string, length: number): string {
  return shorten(name, length - unit.length) + unit;
}

function frame(x: Axis, y: Axis): string[] {
  const { left, top, width, height } = PLOT;
  const middle = 'text-anchor="middle"';
  const line = (path: string): string => `<path d="${path}" stroke="#e6e6e6"/>`;
  const [across, up] = [x, y].map(chooseTicks);
  return [
    ...across.ticks.flatMap(({ share, label }) => {
      const at = Math.round(left + width * share);
      return [line(`M${at} ${top}v${height}`), text(at, top + height + 20, label, middle)];
    }),
    ...up.ticks.flatMap(({ share, label }) => {
      const at = Math.round(top + height * (1 - share));
      return [line(`M${left} ${at}h${width}`), text(left - 8, at + 4, label, 'text-anchor="end"')];
    }),
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="#999"/>`,
    text(left + width / 2, top + height + 48, title(x.name, across.unit, 100), `${middle} font-size="15"`),
    text(
      -(top + height / 2),
      24,
      title(y.name, up.unit, 70),
      `${middle} font-size="15" transform="rotate(-90)"`,
    ),
  ];
}

/** At most one dot for each pixel, so the file stays small however many points there are. */
function dots(
  x: Axis,
  y: Axis,
  labels: nd.NDArray<'int32'>,
  k: number,
): { paths: string[]; outside: number; unseen: number[] } {
  const isTaken = new Uint8Array(PAGE.width * PAGE.height);
  const moves = new Array<string>(k).fill('');
  const isSeen = new Uint8Array(k);
  let outside = 0;
  for (let i = 0; i < labels.size; i++) {
    if (!isInside(x, x.values[i]) || !isInside(y, y.values[i])) {
      outside++;
      continue;
    }
    isSeen[labels.get(i)] = 1;
    const [px, py] = [toX(x, x.values[i]), toY(y, y.values[i])];
    if (!isTaken[py * PAGE.width + px]) moves[labels.get(i)] += `M${px} ${py}h.01`;
    isTaken[py * PAGE.width + px] = 1;
  }
  const size = labels.size > 5000 ? 2 : labels.size > 500 ? 4 : 7;
  const paths = moves.map(
    (path, i) => `<path d="${path}" stroke="${colour(i)}" stroke-width="${size}" stroke-linecap="round"/>`,
  );
  return { paths, outside, unseen: [...isSeen.keys()].filter((i) => !isSeen[i]) };
}

function centreMarks(x: Axis, y: Axis, k: number): string[] {
  return Array.from({ length: k }, (_, i) => {
    const [cx, cy] = [x, y].map(({ centres, min, max }) => centres?.[i] ?? (min + max) / 2);
    if (!isInside(x, cx) || !isInside(y, cy)) return '';
    const [px, py] = [toX(x, cx), toY(y, cy)];
    const circle = `<circle cx="${px}" cy="${py}" fill="#fff"`;
    if (k > LEGEND_ROWS) return `${circle} r="3" stroke="#222"/>`;
    const stroke = `stroke="${colour(i)}"`;
    return [
      y.centres ? '' : `<path d="M${px} ${PLOT.top}v${PLOT.height}" ${stroke} stroke-dasharray="4"/>`,
      `${circle} r="11" ${stroke} stroke-width="2.5"/>`,
      text(px, py + 4, `${i}`, 'text-anchor="middle" font-size="12" font-weight="bold"'),
    ].join('');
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

export function drawClusters(input: Input, { model, labels, sizes, isSaved }: Clusters): string {
  const { x, y, remark } = chooseAxes(input, model, PLOT.width / PLOT.height, isSaved);
  const { paths, outside, unseen } = dots(x, y, labels, sizes.length);
  const hidden = unseen.filter((i) => sizes[i] > 0);
  const among = hidden.length > 0 ? `, with all of cluster ${shorten(hidden.join(', '), 20)}` : '';
  const remarks = [
    `${count(labels.size, 'row')}; circles mark the ${isSaved ? 'saved ' : ''}centres.`,
    model.metric === 'cosine' ? 'Each row is drawn at length 1.' : '',
    remark,
    outside > 0 ? `Far outside the frame: ${count(outside, 'row')}${among}.` : '',
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${PAGE.width}" height="${PAGE.height}" viewBox="0 0 ${PAGE.width} ${PAGE.height}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="${PAGE.width}" height="${PAGE.height}" fill="#fff"/>`,
    text(
      PLOT.left,
      38,
      `${count(sizes.length, 'cluster')} in ${shorten(input.title, 70)}`,
      'font-size="20" font-weight="bold"',
    ),
    text(PLOT.left, 62, remarks.filter(Boolean).join(' '), 'fill="#666"'),
    ...frame(x, y),
    ...paths,
    ...centreMarks(x, y, sizes.length),
    ...legend(sizes),
    '</svg>\n',
  ].join('\n');
}
