import { formatRatio } from './format.js';
import { drawHeatMap, type HeatMap } from './heat-map.js';
import { drawRecall, type RecallChart } from './recall-chart.js';
import { CHARACTER_WIDTH, colour, frame, GRID, INK, TOP, tag, text, WIDTH } from './svg.js';

/** Ratios as bars on a log scale, growing left or right from 1×. */
export interface BarChart {
  readonly kind: 'bars';
  readonly title: string;
  readonly series: readonly string[];
  /** A value for each series. */
  readonly rows: readonly { readonly label: string; readonly values: readonly (number | undefined)[] }[];
}

/** Lines on linear axes that start at zero. */
export interface LineChart {
  readonly kind: 'lines';
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly lines: readonly {
    readonly name: string;
    readonly points: readonly (readonly [number, number])[];
  }[];
}

export type Chart = BarChart | LineChart | HeatMap | RecallChart;

function drawBars({ title, series, rows }: BarChart): string {
  const isDrawn = (value: number | undefined): value is number => Number.isFinite(Math.log2(value ?? 0));
  const logs = rows.flatMap(({ values }) => values.filter(isDrawn).map(Math.log2));
  const [low, high] = [Math.floor(Math.min(0, ...logs)), Math.ceil(Math.max(1, ...logs))];
  const left = 32 + Math.max(0, ...rows.map(({ label }) => label.length)) * CHARACTER_WIDTH;
  const xOf = (log: number): number => left + ((log - low) / (high - low)) * (WIDTH - 64 - left);
  const rowHeight = series.length * 14 + 10;
  const bottom = TOP + rows.length * rowHeight;
  const body: string[] = [];
  for (let log = low; log <= high; log++) {
    const x = xOf(log);
    body.push(tag('line', { x1: x, x2: x, y1: TOP - 5, y2: bottom, stroke: log ? GRID : INK }));
    body.push(text(x, bottom + 16, log < 0 ? `1/${2 ** -log}×` : `${2 ** log}×`, 'middle'));
  }
  rows.forEach(({ label, values }, row) => {
    const top = TOP + row * rowHeight;
    body.push(text(left - 12, top + series.length * 7 + 3, label, 'end'));
    values.forEach((value, index) => {
      if (!isDrawn(value)) return;
      const [from, to] = [xOf(0), xOf(Math.log2(value))].sort((a, b) => a - b);
      const y = top + index * 14;
      body.push(tag('rect', { x: from, y, width: to - from, height: 12, fill: colour(index) }));
      body.push(text(to + 4, y + 10, `${formatRatio(value)}`, 'start', { 'font-size': 11 }));
    });
  });
  return frame(title, series, bottom + 30, body);
}

/** Round values from zero to `max` or just past it. */
function ticks(max: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(max / 8));
  const step = unit * ([1, 2, 5].find((factor) => max / (unit * factor) <= 8) ?? 10);
  return Array.from({ length: Math.ceil(max / step) + 1 }, (_, index) =>
    Number((index * step).toPrecision(6)),
  );
}

function drawLines({ title, xLabel, yLabel, lines }: LineChart): string {
  const [left, right, bottom] = [64, WIDTH - 32, 380];
  const all = lines.flatMap(({ points }) => points);
  const [xs, ys] = [0, 1].map((axis) => ticks(Math.max(0, ...all.map((point) => point[axis])) || 1));
  const xOf = (x: number): number => left + (x / xs[xs.length - 1]) * (right - left);
  const yOf = (y: number): number => bottom - (y / ys[ys.length - 1]) * (bottom - TOP);
  const isCount = all.every(([x]) => Number.isInteger(x));
  const body = [
    ...ys.map((y) => tag('line', { x1: left, x2: right, y1: yOf(y), y2: yOf(y), stroke: GRID })),
    ...ys.map((y) => text(left - 8, yOf(y) + 4, `${y}`, 'end')),
    ...xs
      .filter((x) => !isCount || Number.isInteger(x))
      .map((x) => text(xOf(x), bottom + 18, `${x}`, 'middle')),
    text((left + right) / 2, bottom + 38, xLabel, 'middle'),
    text(-(TOP + bottom) / 2, 22, yLabel, 'middle', { transform: 'rotate(-90)' }),
  ];
  lines.forEach(({ points }, index) => {
    const path = points.map(([x, y]) => `${xOf(x).toFixed(1)},${yOf(y).toFixed(1)}`).join(' ');
    body.push(tag('polyline', { points: path, fill: 'none', stroke: colour(index), 'stroke-width': 2 }));
    for (const [x, y] of points)
      body.push(tag('circle', { cx: xOf(x), cy: yOf(y), r: 4, fill: colour(index) }));
  });
  const names = lines.map(({ name }) => name);
  return frame(title, names, bottom + 52, body);
}

export function drawChart(chart: Chart): string {
  if (chart.kind === 'recall') return drawRecall(chart);
  if (chart.kind === 'heat') return drawHeatMap(chart);
  return chart.kind === 'bars' ? drawBars(chart) : drawLines(chart);
}
