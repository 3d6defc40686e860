// A VectorIndex beside the HNSW libraries, and what its exact searches cost. It runs on the first back end.
import { noteMissing } from '../data/real.js';
import {
  type Cell,
  type Chart,
  type Context,
  formatCount,
  formatMs,
  formatRatio,
  formatTarget,
  type Report,
  type Table,
} from '../harness/index.js';
import { warmPool } from '../harness/pool.js';
import { type Curve, curvesOf, speedAt } from '../index/curves.js';
import { type ExactFigures, exactFigures, tightClusters } from '../index/exact.js';
import { type MillionFigures, millionFigures } from '../index/million.js';
import { holdOut, TABLES } from '../index/workload.js';

/** Chooses the queries. Constants were tuned on seed 1. */
const SEED = 2;
const PUBLISHED_RECALLS = [0.9, 0.95];
const MODES = [
  ['oneByOne', 'one at a time', 1],
  ['batch', 'in a batch', 3],
] as const;

function recallTable(all: ReadonlyMap<string, Curve[]>): Table {
  const rows = [...all].flatMap(([name, [ours, ...peers]]) => {
    const against = (speed: (peer: Curve) => number): number | undefined =>
      peers.length ? Math.min(...peers.map(speed)) : undefined;
    const build = [
      formatMs(ours.buildMs),
      formatTarget(
        against((peer) => peer.buildMs / ours.buildMs),
        5,
      ),
    ];
    return ours.points
      .filter(({ setting }) => PUBLISHED_RECALLS.includes(setting))
      .map((point, i): Cell[] => [
        i ? '' : name,
        `${point.setting}: ${point.recall.toFixed(3)}`,
        ...MODES.flatMap(([mode, , target]) => [
          formatCount(Math.round(point[mode] / 100) * 100),
          formatTarget(
            against((peer) => point[mode] / speedAt(peer, point.recall, mode)),
            target,
          ),
        ]),
        ...(i ? ['', ''] : build),
      ]);
  });
  return {
    caption: 'Queries a second, and the speed (target) against the faster graph at the same recall.',
    columns: [
      'data',
      'recall asked: found',
      'one at a time',
      'speed',
      'in a batch',
      'speed',
      'build',
      'speed',
    ],
    rows,
  };
}

function chartOf(all: ReadonlyMap<string, Curve[]>): Chart | undefined {
  const panels = [...all].flatMap(([name, curves]) =>
    MODES.map(([mode, label]) => ({
      name: `${name}, ${label}`,
      lines: curves.map(({ points }) => points.map((point) => [point.recall, point[mode]] as const)),
    })),
  );
  const [first] = all.values();
  return (
    first && {
      kind: 'recall',
      title: 'Queries a second, for the ten nearest',
      series: first.map(({ name }) => name),
      panels,
    }
  );
}

const EXACT_LINES: readonly (readonly [keyof ExactFigures, string, number])[] = [
  ['concurrent', '64 concurrent queries, against one batch', 0.8],
  ['concurrentKnn', 'the same on a `knnIndex`', 0.8],
  ['replaced', 'a tenth replaced, against a fresh index', 0.83],
  ['subset', 'a subset of 5%, against the whole', 5],
  ['subsetOneByOne', 'the same for one query', 5],
  ['dot', '`dot`, against Euclidean', 0.77],
  ['radius', '`radiusNeighbors`, against the faster of faiss and scikit-learn', 3],
];

function millionNote(figures: MillionFigures): string {
  const {
    memory,
    trainedMemory,
    trainingPeak,
    addMs,
    trainMs,
    exactMs,
    approximateMs,
    searchStallMs,
    trainStallMs,
    loadMs,
    loadNpyMs,
  } = figures;
  return [
    `A million rows of 384 float32 take ${formatRatio(memory)} their own size, ${formatRatio(trainedMemory)} once trained, and ${formatRatio(trainingPeak)} at the peak of training.`,
    `Adding them takes ${formatMs(addMs)} and training ${formatMs(trainMs)}. One query takes ${formatMs(exactMs)}, or ${formatMs(approximateMs)} at a recall of 0.95.`,
    `They load in ${formatMs(loadMs)}, ${formatRatio(loadMs / loadNpyMs)} the time of \`loadNpy\`.`,
    `The longest stall of the event loop is ${formatMs(searchStallMs)} while searching and ${formatMs(trainStallMs)} while training.`,
  ].join(' ');
}

export default async function run(context: Context): Promise<Report> {
  const { wants, workers, backends, log } = context;
  const pool = await warmPool(workers);
  const [curves, exact] = [new Map<string, Curve[]>(), new Map<string, ExactFigures>()];
  const notes = new Set<string>();
  for (const [{ name, load }, metric] of TABLES) {
    const [wantsCurves, wantsExact] = [`recall ${name}`, `exact ${name}`].map(wants);
    const table = wantsCurves || wantsExact ? await load().catch(noteMissing(notes)) : undefined;
    if (!table) continue;
    const workload = holdOut(name, table, metric, SEED);
    if (wantsCurves) curves.set(name, await curvesOf(workload, pool, context));
    if (wantsExact) exact.set(name, await exactFigures(workload, pool, context));
    log(`${name} is done`);
  }
  const tight = wants('tight clusters') ? await tightClusters(pool, context) : undefined;
  if (tight) {
    const against = tight.peerMs ? `, which is ${formatRatio(tight.peerMs / tight.ms)} faiss's speed` : '';
    notes.add(
      `On tight clusters far apart, a trained exact search takes ${formatMs(tight.ms)}${against}. Training takes ${formatMs(tight.trainMs)}.`,
    );
  }
  await pool.close();
  const million = wants('million') ? await millionFigures(backends[0], workers) : undefined;
  if (million) notes.add(millionNote(million));
  const exactRows = EXACT_LINES.map(([key, label, target]) => [
    label,
    ...[...exact.values()].map((figures) => formatTarget(figures[key], target)),
  ]);
  const tables = [
    recallTable(curves),
    { columns: ['exact search: speed (target)', ...exact.keys()], rows: exact.size ? exactRows : [] },
  ];
  const summary = { tables, notes: [...notes] };
  return {
    ...summary,
    summary,
    chart: chartOf(curves),
    data: { curves: [...curves], exact: [...exact], tight, million },
  };
}
