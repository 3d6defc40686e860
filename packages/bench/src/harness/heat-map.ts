import { formatRatio } from './format.js';
import { frame, INK, tag, text, WIDTH } from './svg.js';

interface Panel {
  readonly title: string;
  /** What each of a row's labels is. */
  readonly headings: readonly string[];
  /** What each of its values is. */
  readonly series: readonly string[];
  readonly rows: readonly {
    readonly labels: readonly string[];
    readonly values: readonly (number | undefined)[];
  }[];
}

/** Ratios as coloured tiles, in panels side by side. */
export interface HeatMap {
  readonly kind: 'heat';
  readonly title: string;
  readonly panels: readonly Panel[];
}

const [TOP, ROW, TILE, GAP] = [76, 18, 46, 16];
const SMALL = { 'font-size': 10.5 };
/** The colours end at 8× and at an eighth. */
const REACH = 3;
const [LOSS, WIN] = [
  [213, 94, 0],
  [0, 114, 178],
];

function tile(x: number, y: number, ratio: number, label = `${formatRatio(ratio)}`): string[] {
  // A loss starts well tinted, so that 0.9× is not mistaken for a tie.
  const reach = Math.min(1, Math.abs(Math.log2(ratio)) / REACH);
  const depth = ratio < 1 ? 0.25 + 0.75 * reach : 0.04 + 0.96 * reach;
  const fill = `rgb(${(ratio < 1 ? LOSS : WIN).map((end) => Math.round(255 + (end - 255) * depth))})`;
  return [
    tag('rect', { x, y, width: TILE - 1, height: ROW - 1, fill }),
    text(x + TILE / 2, y + 12.5, label, 'middle', { ...SMALL, fill: depth > 0.75 ? '#fff' : INK }),
  ];
}

function drawPanel({ title, headings, series, rows }: Panel, left: number, width: number): string[] {
  const tilesLeft = left + width - series.length * TILE;
  const lengths = headings.map(
    (heading, column) => 1.5 + Math.max(heading.length, ...rows.map(({ labels }) => labels[column].length)),
  );
  const upTo = (column: number): number => lengths.slice(0, column).reduce((sum, length) => sum + length, 0);
  const rightOf = (column: number): number =>
    left - 6 + ((tilesLeft - left) * upTo(column + 1)) / upTo(Infinity);
  const bold = { ...SMALL, 'font-weight': 'bold' };
  return [
    text(left, TOP - 24, title, 'start', { 'font-weight': 'bold' }),
    ...headings.map((heading, column) => text(rightOf(column), TOP - 6, heading, 'end', bold)),
    ...series.map((name, index) => text(tilesLeft + (index + 0.5) * TILE, TOP - 6, name, 'middle', bold)),
    ...rows.flatMap(({ labels, values }, row) => [
      ...labels.map((label, column) => text(rightOf(column), TOP + row * ROW + 12.5, label, 'end', SMALL)),
      ...values.flatMap((value, index) =>
        value ? tile(tilesLeft + index * TILE, TOP + row * ROW, value) : [],
      ),
    ]),
  ];
}

export function drawHeatMap({ title, panels }: HeatMap): string {
  const width = (WIDTH - GAP) / Math.max(2, panels.length) - GAP;
  const bottom = TOP + ROW * Math.max(0, ...panels.map(({ rows }) => rows.length)) + 14;
  const keyLeft = (WIDTH - (2 * REACH + 1) * TILE) / 2;
  const key = Array.from({ length: 2 * REACH + 1 }, (_, step) => {
    const ratio = 2 ** (step - REACH);
    return tile(keyLeft + step * TILE, bottom, ratio, ratio < 1 ? `1/${1 / ratio}×` : `${ratio}×`);
  });
  return frame(title, [], bottom + ROW + 12, [
    ...panels.flatMap((panel, index) => drawPanel(panel, GAP + index * (width + GAP), width)),
    ...key.flat(),
    text(keyLeft - 8, bottom + 12.5, 'slower', 'end', SMALL),
    text(WIDTH - keyLeft + 8, bottom + 12.5, 'faster', 'start', SMALL),
  ]);
}
