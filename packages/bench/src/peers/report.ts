import {
  type BackendName,
  type Cell,
  formatBytes,
  formatMs,
  formatPercent,
  formatRatio,
  formatTarget,
  type Report,
  type Table,
} from '../harness/index.js';
import { type Case, GROWTH } from './cases.js';
import type { Result } from './contest.js';
import { EXTRAPOLATED, flagged, peerAndTime, peerTime, speed } from './figures.js';
import { MAX_STALL_MS } from './limits.js';

export interface Outcome extends Result, Pick<Case, 'name' | 'group' | 'targets'> {
  /** Multiply-adds per second that brute force would need, over the tile kernel's peak on all workers. */
  readonly sharesOfPeak: Partial<Record<BackendName, number>>;
}

const MAX_GROWTH = 12;

function speedTable(caption: string, outcomes: Outcome[], backends: readonly BackendName[]): Table {
  return {
    caption,
    columns: ['case', 'size', 'fastest peer', ...backends.flatMap((name) => [name, 'speed (target)'])],
    rows: outcomes.map((outcome) => {
      const { name, size, ours, peers, targets } = outcome;
      const cells = backends.flatMap((backend) => [
        formatMs(ours[backend]?.ms),
        formatTarget(speed(outcome, backend, peers[0]), targets[backend]),
      ]);
      return [name, size, peerAndTime(peers[0]), ...cells];
    }),
  };
}

function resourceTable(outcomes: Outcome[], backends: readonly BackendName[]): Table {
  const cells = ({ ours, allowedBytes, sharesOfPeak }: Outcome, backend: BackendName): Cell[] => {
    const figures = ours[backend];
    if (!figures) return Array(4);
    const { peakBytes, workingBytes, stallMs } = figures;
    return [
      formatBytes(peakBytes),
      flagged(formatBytes(workingBytes), workingBytes > allowedBytes),
      flagged(`${Math.ceil(stallMs)} ms`, stallMs > MAX_STALL_MS),
      formatPercent(sharesOfPeak[backend]),
    ];
  };
  return {
    caption: `Resources of the first call. Peak memory is the whole process's. Working memory is what the call adds beyond its outputs; it is allowed the input's size plus 64 MB a worker. The event loop may stall for ${MAX_STALL_MS} ms. The share of the tile kernel's peak counts the multiply-adds of brute force, so skipped work takes it past 100%.`,
    columns: [
      'case',
      'allowed',
      ...backends.flatMap((name) => [`${name}: peak`, 'working', 'stall', 'of tile peak']),
    ],
    rows: outcomes.map((outcome) => [
      outcome.name,
      formatBytes(outcome.allowedBytes),
      ...backends.flatMap((backend) => cells(outcome, backend)),
    ]),
  };
}

function growthTable(outcomes: Outcome[], backends: readonly BackendName[]): Table {
  const rows = GROWTH.flatMap((pair) => {
    const [small, large] = pair.map((known) => outcomes.find(({ name }) => name === known.name));
    const cells = backends.flatMap((backend) => {
      const [before, after] = [small?.ours[backend]?.ms, large?.ours[backend]?.ms];
      const growth = before && after && after / before;
      return [formatMs(before), formatMs(after), flagged(formatRatio(growth), (growth ?? 0) > MAX_GROWTH)];
    });
    return small || large ? [[pair[0].name.replace('growth, ', ''), ...cells]] : [];
  });
  return {
    caption: `Ten times the rows, with the same queries or centres, should take at most ${MAX_GROWTH} times as long.`,
    columns: ['case', ...backends.flatMap((name) => [name, 'ten times the rows', 'growth'])],
    rows,
  };
}

function peerTable(outcomes: Outcome[]): Table {
  return {
    caption: `Every peer that a probe did not rule out, at its best setting, and how much of its answer is as good as ndshare's. ndshare's own answers are checked on a sample against a plain float64 loop, and must have the same bits on each back end. ${EXTRAPOLATED}`,
    columns: ['case', 'peer', 'time', 'peak memory', 'agreement'],
    rows: outcomes.flatMap(({ name, peers }) =>
      peers.map((peer, rank) => [
        rank ? '' : name,
        `${peer.label} (${peer.setting})`,
        peerTime(peer),
        formatBytes(peer.peakBytes),
        peer.agreement,
      ]),
    ),
  };
}

export function report(outcomes: Outcome[], backends: readonly BackendName[], workers: number): Report {
  const [main, hard] = ['main', 'hard'].map((wanted) => outcomes.filter(({ group }) => group === wanted));
  const mainCaption = `Both sides get the same data and starting centres, and ${workers} threads. A time is the best of a few whole calls, preparation included, on a warm pool; one query at a time runs on a ready index. Speed is relative to the fastest peer.`;
  return {
    tables: [
      speedTable(mainCaption, main, backends),
      speedTable('Data made to defeat the quantised filter.', hard, backends),
      growthTable(outcomes, backends),
      resourceTable(outcomes, backends),
      peerTable(outcomes),
    ],
    chart: {
      kind: 'bars',
      title: `Speed relative to the fastest of scikit-learn, faiss and SciPy, on ${workers} threads`,
      series: backends,
      rows: main.map((outcome) => ({
        label: outcome.name,
        values: backends.map((backend) => speed(outcome, backend, outcome.peers[0])),
      })),
    },
    data: outcomes,
  };
}
