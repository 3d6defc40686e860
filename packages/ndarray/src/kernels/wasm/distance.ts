import { binary } from '../../generated/wasm-distance.js';
import {
  type DistanceKernels,
  type ExactRows,
  type FilterKernels,
  type FloatRows,
  HIT,
  type ListedRows,
  METRICS,
  type Metric,
  PANEL,
  recordWords,
  type Scan,
} from '../distance-contract.js';
import { jsDistance } from '../js/distance.js';
import { WasmScratch } from './scratch.js';

type Kernel = (...numbers: number[]) => number;
type Exports = Record<
  | 'widenRows'
  | 'prepareTargets'
  | 'distanceBlock'
  | 'distanceScan'
  | 'distancePotentials'
  | 'quantiseRows'
  | 'quantisedScan',
  Kernel
>;

type Rows = Omit<FloatRows, 'data'> & { readonly data: FloatRows['data'] | Int32Array };

/** One more call to copy a row costs about as much as copying this many more bytes. */
const CALL_BYTES = 1024;

/** Scratch memory that keeps the opened rows below whatever each call needs. */
class Staging extends WasmScratch<Exports> {
  private openedEnd: number | undefined;

  /** Frees all but the opened rows. */
  begin(): void {
    this.reset(this.openedEnd);
  }

  keep(): void {
    this.openedEnd = this.reserve(0);
  }

  /** Copies rows in, all of them if there is no list, and returns a table of their addresses. */
  putRows({ data, offset, stride, rows, cols }: Rows, list?: Int32Array): number {
    const count = list?.length ?? rows;
    const bytes = data.BYTES_PER_ELEMENT;
    let [low, high] = list ? [rows, 0] : [0, rows - 1];
    for (let i = 0; list && i < count; i++) {
      low = Math.min(low, list[i]);
      high = Math.max(high, list[i]);
    }
    const first = offset + Math.min(low * stride, high * stride);
    const span = Math.abs((high - low) * stride) + cols;
    const whole = span * bytes <= count * (cols * bytes + CALL_BYTES);
    const table = this.reserve(4 * count);
    const base = this.reserve((whole ? span : count * cols) * bytes + 8);
    if (whole) this.put(data.subarray(first, first + span), base);
    const addresses = new Uint32Array(this.buffer, table, count);
    for (let i = 0; i < count; i++) {
      const start = offset + (list ? list[i] : i) * stride;
      addresses[i] = whole
        ? base + (start - first) * bytes
        : this.put(data.subarray(start, start + cols), base + i * cols * bytes);
    }
    return table;
  }

  /** Runs a scan kernel over `opened` rows and `count` targets, and copies its findings out. */
  scan(kernel: Kernel, table: number, opened: number, count: number, scan: Scan, ...more: number[]): number {
    const slots = this.put(scan.slots);
    const limits = this.put(scan.limits.subarray(0, opened));
    const rest = this.reserve(8 * opened);
    const hits = this.reserve(8 * HIT * scan.slots.length * count);
    const found = kernel(table, slots, scan.slots.length, limits, +scan.nearest, rest, hits, ...more);
    if (found > 0) this.take(hits, scan.hits.subarray(0, HIT * found));
    if (scan.nearest) {
      this.take(limits, scan.limits.subarray(0, opened));
      this.take(rest, scan.rest.subarray(0, opened));
    }
    return found;
  }
}

const isDouble = ({ data }: FloatRows): number => +(data.BYTES_PER_ELEMENT === 8);

function openExact(wasm: Staging, metric: Metric, { from, list }: ListedRows): ExactRows {
  const { exports } = wasm;
  const { length } = list;
  wasm.reset();
  const table = wasm.putRows(from, list);
  if (!isDouble(from)) exports.widenRows(table, length, from.cols, wasm.reserve(8 * length * from.cols));
  wasm.keep();
  const prepare = (targets: FloatRows): void => {
    const { rows, cols } = targets;
    wasm.begin();
    const addresses = wasm.putRows(targets);
    exports.prepareTargets(
      METRICS.indexOf(metric),
      addresses,
      rows,
      cols,
      isDouble(targets),
      wasm.reserve(8 * (rows + 3) * cols),
    );
  };
  return {
    distances(targets, out, stride): void {
      prepare(targets);
      const { rows } = targets;
      const block = wasm.reserve(8 * length * rows);
      exports.distanceBlock(table, length, block);
      if (stride === rows) wasm.take(block, out.subarray(0, length * rows));
      else
        for (let i = 0; i < length; i++)
          wasm.take(block + 8 * i * rows, out.subarray(i * stride, i * stride + rows));
    },
    scan(targets, scan): number {
      prepare(targets);
      return wasm.scan(exports.distanceScan, table, length, targets.rows, scan);
    },
    potentials(targets, closest, closer, sums): void {
      prepare(targets);
      const bits = wasm.reserve(2 * length);
      const totals = wasm.put(sums.subarray(0, targets.rows));
      exports.distancePotentials(table, length, wasm.put(closest.subarray(0, length)), bits, totals);
      wasm.take(bits, closer.subarray(0, length));
      wasm.take(totals, sums.subarray(0, targets.rows));
    },
  };
}

function filterKernels(wasm: Staging): FilterKernels {
  const inPanels = (count: number): number => Math.ceil(count / PANEL) * PANEL;
  return {
    widths: [16],
    alignment: () => 0,
    quantise(from, { centre, unit, normalise }, bits, asPanels, out): number {
      const { rows, cols } = from;
      const length = (asPanels ? inPanels(rows) : rows) * recordWords(cols, bits);
      wasm.begin();
      const table = wasm.putRows(from);
      const [placed, record, records] = [cols + 8, cols + 8, length].map((words) => wasm.reserve(4 * words));
      const refused = wasm.exports.quantiseRows(
        table,
        rows,
        cols,
        isDouble(from),
        wasm.put(centre),
        unit,
        +normalise,
        +asPanels,
        placed,
        record,
        records,
      );
      wasm.take(records, out.subarray(0, length));
      return refused;
    },
    open(records, list, cols, bits) {
      const words = recordWords(cols, bits);
      wasm.reset();
      const table = wasm.putRows(
        { data: records, offset: 0, stride: words, rows: records.length, cols: words },
        list,
      );
      wasm.keep();
      return {
        scan(panels, count, scan): number {
          wasm.begin();
          const targets = wasm.put(panels.subarray(0, inPanels(count) * words));
          return wasm.scan(
            wasm.exports.quantisedScan,
            table,
            list.length,
            count,
            scan,
            targets,
            count,
            words,
          );
        },
      };
    },
  };
}

/** Loops that read each value once stay in JS: copying the rows in would cost more than SIMD saves. */
export function wasmDistance(): DistanceKernels {
  const wasm = new Staging(binary);
  return {
    ...jsDistance,
    open: (metric, rows) => openExact(wasm, metric, rows),
    filter: filterKernels(wasm),
    cost: { pair: 0.6, tile: 0.12, scan: 0.02 },
  };
}
