// A chunk's labels and bounds stay in wasm memory until it is closed.
import type { Assignment, Bounds, Groups } from '../assign-contract.js';
import { assignExactly } from '../js/assign.js';
import { isDouble, type Staging } from './staging.js';

/** Copying and packing the centroids costs about as much as the JS loop does for this many points. */
const FEWEST_POINTS = 8;

export function wasmAssignment(wasm: Staging, bounds: Bounds, groups: Groups): Assignment {
  const { exports } = wasm;
  const { centroids, order, groupOf, groupSize, drift, unit } = groups;
  const k = order.length;
  bounds.before.set(bounds.labels);
  wasm.reset();
  const kept = [bounds.labels, bounds.upper, bounds.lower, bounds.met];
  const addresses = kept.map((data) => wasm.put(data));
  const [labels, upper, lower, met] = addresses;
  const tables = [order, groupOf, drift].map((data) => wasm.put(data));
  wasm.keep();
  const list = wasm.reserve(bounds.list.byteLength);
  const count = exports.loosenBounds(...addresses, ...tables, bounds.labels.length, k, groupSize, list);
  const doubtful = bounds.list.subarray(0, count);
  wasm.take(list, doubtful);
  const takeCount = (): void => wasm.take(met, bounds.met);
  return {
    doubtful,
    byCodes(points, { bits, words, records, list, panels }): number {
      wasm.begin();
      const table = wasm.putRows(
        { data: records, offset: 0, stride: words, rows: records.length, cols: words },
        list,
      );
      const [listed, targets] = [wasm.put(points), wasm.putPanels(panels)];
      const left = exports.assignByCodes(
        listed,
        points.length,
        table,
        targets,
        words,
        bits,
        wasm.reserve(16 * (drift.length - k)),
      );
      wasm.take(listed, points.subarray(0, left));
      takeCount();
      return left;
    },
    exactly(points, rows): void {
      const { from } = rows;
      if (points.length < FEWEST_POINTS) {
        const inPlace = {
          ...bounds,
          labels: new Int32Array(wasm.buffer, labels, bounds.labels.length),
          upper: new Float32Array(wasm.buffer, upper, bounds.upper.length),
          lower: new Float32Array(wasm.buffer, lower, bounds.lower.length),
          met: new Float64Array(wasm.buffer, met, 1),
        };
        assignExactly(inPlace, groups, points, rows);
      } else {
        wasm.begin();
        const table = wasm.putRows(from, rows.list);
        const [packed, point] = [k + 3, 1].map((count) => wasm.reserve(8 * count * from.cols));
        exports.assignExactly(
          wasm.put(points),
          points.length,
          table,
          from.cols,
          isDouble(from),
          wasm.put(centroids),
          unit,
          packed,
          point,
        );
      }
      takeCount();
    },
    close(): void {
      for (const [i, data] of kept.entries()) wasm.take(addresses[i], data);
    },
  };
}
