import { formatCount } from './format.js';
import { colour, frame, GRID, TOP, tag, text, WIDTH } from './svg.js';

/** Panels of queries a second, on a log scale, against recall. */
export interface RecallChart {
  readonly kind: 'recall';
  readonly title: string;
  readonly series: readonly string[];
  /** Each has a line for each series. They are laid out in two rows, column by column. */
  readonly panels: readonly { readonly name: string; readonly lines: readonly Line[] }[];
}

type Line = readonly (readonly [recall: number, speed: number])[];

const RECALLS = [0.8, 0.85, 0.9, 0.95, 1];
const [HEIGHT, MARGIN] = [190, 56];

function drawPanel(name: string, all: readonly Line[], left: number, top: number, width: number): string[] {
  const lines = all.map((line) => line.filter(([recall]) => recall >= RECALLS[0]));
  const logs = lines.flat().map(([, speed]) => Math.log10(speed));
  const [low, high] = [Math.floor(Math.min(...logs)), Math.ceil(Math.max(...logs))];
  const xOf = (recall: number): number => left + ((recall - RECALLS[0]) / (1 - RECALLS[0])) * width;
  const yOf = (log: number): number => top + ((high - log) / (high - low)) * HEIGHT;
  const body = [
    text(left + width / 2, top - 8, name, 'middle'),
    text(left + width / 2, top + HEIGHT + 32, 'recall', 'middle'),
  ];
  for (let log = low; log <= high; log++) {
    body.push(tag('line', { x1: left, x2: left + width, y1: yOf(log), y2: yOf(log), stroke: GRID }));
    body.push(text(left - 6, yOf(log) + 4, formatCount(10 ** log), 'end'));
  }
  for (const recall of RECALLS) {
    body.push(tag('line', { x1: xOf(recall), x2: xOf(recall), y1: top, y2: top + HEIGHT, stroke: GRID }));
    body.push(text(xOf(recall), top + HEIGHT + 16, `${recall}`, 'middle'));
  }
  for (const [series, line] of lines.entries()) {
    const points = line.map(([recall, speed]) => [xOf(recall), yOf(Math.log10(speed))]);
    const path = points.map((point) => point.map((value) => value.toFixed(1))).join(' ');
    body.push(tag('polyline', { points: path, fill: 'none', stroke: colour(series), 'stroke-width': 2 }));
    for (const [cx, cy] of points) body.push(tag('circle', { cx, cy, r: 3, fill: colour(series) }));
  }
  return body;
}

export function drawRecall({ title, series, panels }: RecallChart): string {
  const step = (WIDTH - 32) / Math.ceil(panels.length / 2);
  const body = panels.flatMap(({ name, lines }, i) =>
    drawPanel(
      name,
      lines,
      16 + MARGIN + Math.floor(i / 2) * step,
      TOP + 16 + (i % 2) * (HEIGHT + 70),
      step - MARGIN - 12,
    ),
  );
  return frame(title, series, TOP + 2 * (HEIGHT + 70), body);
}
