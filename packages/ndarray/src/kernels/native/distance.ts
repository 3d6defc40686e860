import {
  type DistanceKernels,
  type FloatRows,
  modeOf,
  recordWords,
  type Scan,
} from '../distance-contract.js';
import type { Addon } from './addon.js';

type Flat = [data: FloatRows['data'], offset: number, stride: number, rows: number, cols: number];
type Listed = [...Flat, list: Int32Array];
type Exact = [term: number, finish: number, ...rows: Listed, ...targets: Flat];
type Scanning = [
  slots: Int32Array,
  limits: Float64Array,
  mode: number,
  rest: Float64Array,
  hits: Float64Array,
];

interface DistanceAddon extends Addon {
  distancePairs(...args: [term: number, finish: number, ...a: Listed, ...b: Listed, out: Float64Array]): void;
  distanceBlock(...args: [...Exact, out: Float64Array, stride: number]): void;
  distanceScan(...args: [...Exact, ...Scanning]): number;
  accumulateRows(...args: [...Listed, clusters: Int32Array, sums: Float64Array]): void;
  quantiseRows(
    ...args: [
      ...Flat,
      centre: Float64Array,
      unit: number,
      normalise: number,
      bits: number,
      asPanels: number,
      out: Int32Array,
    ]
  ): number;
  quantisedScan(
    ...args: [
      bits: number,
      words: number,
      records: Int32Array,
      list: Int32Array,
      panels: Int32Array,
      count: number,
      ...Scanning,
    ]
  ): number;
  quantisedGains(
    ...args: [
      words: number,
      closest: Float64Array,
      records: Int32Array,
      panel: Int32Array,
      unit: number,
      closer: Uint16Array,
      sums: Float64Array,
    ]
  ): void;
  wordsToCacheLine(words: Int32Array): number;
  narrowestBits(): number;
  vectorBytes(): number;
}

const flat = ({ data, offset, stride, rows, cols }: FloatRows): Flat => [data, offset, stride, rows, cols];
const scanning = (scan: Scan): Scanning => [
  scan.slots,
  scan.limits,
  modeOf(scan),
  scan.rest ?? scan.limits,
  scan.hits,
];

export function nativeDistance(base: Addon): DistanceKernels {
  const addon = base as DistanceAddon;
  const slowdown = 64 / addon.vectorBytes();
  return {
    pairs: ({ term, finish }, a, b, out) =>
      addon.distancePairs(term, finish, ...flat(a.from), a.list, ...flat(b.from), b.list, out),
    open({ term, finish }, { from, list }) {
      const opened = [term, finish, ...flat(from), list] as const;
      return {
        distances: (targets, out, stride) => addon.distanceBlock(...opened, ...flat(targets), out, stride),
        scan: (targets, scan) => addon.distanceScan(...opened, ...flat(targets), ...scanning(scan)),
      };
    },
    accumulate: ({ from, list }, clusters, sums) => addon.accumulateRows(...flat(from), list, clusters, sums),
    filter: {
      widths: addon.narrowestBits() === 8 ? [8, 16] : [16],
      alignment: (words) => addon.wordsToCacheLine(words),
      quantise: (rows, { centre, unit, normalise }, bits, asPanels, out) =>
        addon.quantiseRows(...flat(rows), centre, unit, +normalise, bits, +asPanels, out),
      gains: ({ records, words, panel, unit, closest, closer, sums }) =>
        addon.quantisedGains(words, closest, records, panel, unit, closer, sums),
      open: (records, list, cols, bits) => ({
        scan: (panels, count, scan) =>
          addon.quantisedScan(bits, recordWords(cols, bits), records, list, panels, count, ...scanning(scan)),
      }),
    },
    cost: { pair: 0.1 + 0.05 * slowdown, tile: 0.03 * slowdown, scan: 0.005 * slowdown },
  };
}
