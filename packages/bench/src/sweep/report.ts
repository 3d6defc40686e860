import {
  type BackendName,
  type Cell,
  type Chart,
  type Context,
  formatBytes,
  formatCount,
  formatMs,
  formatRatio,
  formatTarget,
  geometricMean,
  type Report,
  type Table,
} from '../harness/index.js';
import type { PeerFigures, Result } from '../peers/contest.js';
import { EXTRAPOLATED, flagged, inertiaRatio, peerAndTime, speed, speedAgainst } from '../peers/figures.js';
import { INTELEX, type Library, PYKDTREE, SUPERKMEANS } from '../peers/libraries.js';
import { allowedPoolMs, MAX_STALL_MS } from '../peers/limits.js';
import type { Shape } from './shapes.js';

export interface Outcome extends Result {
  readonly shape: Shape;
}

export const OTHERS: readonly Library[] = [INTELEX, PYKDTREE, SUPERKMEANS];

type Backends = readonly BackendName[];

interface Task {
  readonly title: string;
  /** The least geometric mean. */
  readonly targets: Partial<Record<BackendName, number>>;
  readonly cells: readonly Outcome[];
}

const TASKS = {
  kmeans: { title: 'k-means', targets: { native: 3, wasm: 1 } },
  knn: { title: 'k-NN', targets: { native: 3, wasm: 0.9 } },
};

const known = (values: readonly (number | undefined)[]): number[] =>
  values.filter((value) => value !== undefined);

function meanOfKnown(values: readonly (number | undefined)[]): number | undefined {
  const some = known(values);
  return some.length ? geometricMean(some) : undefined;
}

const other = ({ others }: Outcome, library: Library): PeerFigures | undefined =>
  others.find(({ label }) => label === library.label);

function isPoolSlow({ ours }: Outcome, backend: BackendName): boolean {
  const figures = ours[backend];
  return figures?.inlineMs !== undefined && figures.ms > allowedPoolMs(figures.inlineMs);
}

const worst = ({ ours }: Outcome, figure: 'stallMs' | 'workingBytes'): number =>
  Math.max(...Object.values(ours).map((figures) => figures[figure]));
const isStalled = (cell: Outcome): boolean => worst(cell, 'stallMs') > MAX_STALL_MS;
const isTooLarge = (cell: Outcome): boolean => worst(cell, 'workingBytes') > cell.allowedBytes;

function against({ cells }: Task, backend: BackendName, library: Library): Cell {
  const met = cells.filter((cell) => other(cell, library));
  if (!met.length) return undefined;
  const mean = meanOfKnown(met.map((cell) => speed(cell, backend, other(cell, library))));
  const guessed = met.filter((cell) => other(cell, library)?.isExtrapolated).length;
  const inertia = meanOfKnown(met.map((cell) => inertiaRatio(cell, other(cell, library))));
  return [
    `${formatRatio(mean)} in ${met.length} of ${cells.length}`,
    ...(guessed ? [`${guessed} extrapolated`] : []),
    ...(library.isApproximate && inertia ? [`its inertia ${inertia.toFixed(3)} of ours`] : []),
  ].join(', ');
}

function summaryTable(tasks: readonly Task[], backends: Backends): Table {
  const [first] = backends;
  const row = (label: string, cell: (task: Task) => Cell): Cell[] => [label, ...tasks.map(cell)];
  const count = (label: string, test: (cell: Outcome) => boolean): Cell[] =>
    row(label, ({ cells }) => `${cells.filter(test).length} of ${cells.length}`);
  const speeds = ({ cells }: Task, backend: BackendName): number[] =>
    known(cells.map((cell) => speed(cell, backend, cell.peers[0])));
  const worstCell = (task: Task): Cell => {
    const least = Math.min(...speeds(task, first));
    const cell = task.cells.find((cell) => speed(cell, first, cell.peers[0]) === least);
    return cell && `${formatTarget(least, first === 'native' ? 1 : undefined)}: ${cell.size}`;
  };
  const hasPeers = tasks.some((task) => speeds(task, first).length);
  const peerRows = [
    ...backends.map((backend) =>
      row(`${backend}, geometric mean (target)`, (task) =>
        formatTarget(meanOfKnown(speeds(task, backend)), task.targets[backend]),
      ),
    ),
    row(`${first}, worst cell`, worstCell),
    count(`${first}, cells under 1×`, (cell) => (speed(cell, first, cell.peers[0]) ?? 1) < 1),
    count("fastest peer's time extrapolated", ({ peers }) => peers[0]?.isExtrapolated),
    ...OTHERS.map((library) =>
      row(`${first} against ${library.label}`, (task) => against(task, first, library)),
    ),
  ];
  const meanTimes = backends.map((backend) =>
    row(`${backend}, geometric mean time`, ({ cells }) =>
      formatMs(meanOfKnown(cells.map(({ ours }) => ours[backend]?.ms))),
    ),
  );
  return {
    columns: ['', ...tasks.map(({ title }) => title)],
    rows: [
      ...(hasPeers ? peerRows : meanTimes),
      row('pool over 1.15× the inline time + 1 ms', ({ cells }) => {
        const timed = cells.filter(({ ours }) => ours[first]?.inlineMs !== undefined);
        return `${timed.filter((cell) => isPoolSlow(cell, first)).length} of ${timed.length}`;
      }),
      count('over the memory limit', isTooLarge),
      count(`event loop stalled over ${MAX_STALL_MS} ms`, isStalled),
    ],
  };
}

const dataOf = ({ data, metric }: Shape): string => (metric === 'cosine' ? `${data}, cosine` : data);

function speedTable({ title, cells }: Task, backends: Backends): Table {
  const [first] = backends;
  return {
    caption: `${title}: the pool's time, and its speed against the fastest peer.`,
    columns: [
      'cell',
      'data',
      'size',
      'fastest peer',
      ...backends.flatMap((name) => [name, 'speed']),
      `${first} inline`,
    ],
    rows: cells.map((cell) => [
      cell.shape.number,
      dataOf(cell.shape),
      cell.iterations ? `${cell.size}, ${cell.iterations} iterations` : cell.size,
      peerAndTime(cell.peers[0]),
      ...backends.flatMap((backend) => [
        formatMs(cell.ours[backend]?.ms),
        speedAgainst(cell, backend, cell.peers[0]),
      ]),
      flagged(formatMs(cell.ours[first]?.inlineMs), isPoolSlow(cell, first)),
    ]),
  };
}

function detailTable(tasks: readonly Task[], [first]: Backends): Table {
  return {
    caption: `${first}'s speed against the other peers, and the first call's resources on the worst back end.`,
    columns: [
      ...['cell', "fastest peer's agreement", ...OTHERS.map(({ label }) => label), 'its inertia over ours'],
      ...['working memory', 'allowed', 'stall'],
    ],
    rows: tasks
      .flatMap(({ cells }) => cells)
      .map((cell) => [
        cell.shape.number,
        cell.peers[0]?.agreement,
        ...OTHERS.map((library) => speedAgainst(cell, first, other(cell, library))),
        inertiaRatio(cell, other(cell, SUPERKMEANS))?.toFixed(3),
        flagged(formatBytes(worst(cell, 'workingBytes')), isTooLarge(cell)),
        formatBytes(cell.allowedBytes),
        flagged(`${Math.ceil(worst(cell, 'stallMs'))} ms`, isStalled(cell)),
      ]),
  };
}

const SHORT_DTYPES = { uint8: 'u8', float32: 'f32', float64: 'f64' };

function heatMap(tasks: readonly Task[], { backends, workers }: Context): Chart {
  const panels = tasks.map(({ title, cells }) => {
    const hasQueries = cells[0].shape.task === 'knn';
    const rows = cells.map((cell) => {
      const { data, dtype, metric, rows, columns, queries, k } = cell.shape;
      const words = [
        data.replace('-MNIST', ''),
        SHORT_DTYPES[dtype],
        ...(metric === 'cosine' ? ['cos'] : []),
      ];
      return {
        labels: [words.join(' '), ...[rows, columns, ...(hasQueries ? [queries] : []), k].map(formatCount)],
        values: backends.map((backend) => speed(cell, backend, cell.peers[0])),
      };
    });
    return {
      title,
      headings: ['data', 'rows', 'cols', ...(hasQueries ? ['queries'] : []), 'k'],
      series: backends,
      rows,
    };
  });
  const title = `Speed against the fastest of scikit-learn, faiss and SciPy, on ${workers} threads`;
  return { kind: 'heat', title, panels };
}

export function report(outcomes: readonly Outcome[], context: Context, notes: readonly string[]): Report {
  const { backends } = context;
  const sorted = outcomes.toSorted((a, b) => a.shape.columns - b.shape.columns || a.shape.k - b.shape.k);
  const tasks = Object.entries(TASKS)
    .map(([name, task]) => ({ ...task, cells: sorted.filter(({ shape }) => shape.task === name) }))
    .filter(({ cells }) => cells.length);
  const summary = summaryTable(tasks, backends);
  return {
    tables: [detailTable(tasks, backends), ...tasks.map((task) => speedTable(task, backends)), summary],
    chart: heatMap(tasks, context),
    notes: [
      `${EXTRAPOLATED} An inline time is marked as missed where the pool is too far over it.`,
      ...notes,
    ],
    summary: { tables: [summary], notes },
    data: outcomes,
  };
}
