// Wasm's two ways to multiply 8-bit codes, whichever of them this engine would choose.
import { setFlagsFromString } from 'node:v8';
import { describe, expect, test } from 'vitest';
import { HEADER_WORDS, MAX_TILED_COLUMNS, PANEL } from '../../src/kernels/constants/distance.js';
import { firstIndices, recordWords } from '../../src/kernels/distance-contract.js';
import { wasmDistance } from '../../src/kernels/wasm/distance.js';
import { openLists } from './kernels.js';

const { NDSHARE_BACKEND: backend, RELAXED_SIMD } = process.env;
const isOld = Number.parseInt(process.versions.node, 10) < 21;
const relaxed = RELAXED_SIMD ? RELAXED_SIMD === 'on' : !isOld;
// Node 20's baseline compiler for x64 loses the fused instruction's sum. The library takes pairs there.
if (isOld) setFlagsFromString('--no-liftoff');

test.runIf(backend === 'wasm')('8-bit codes are on offer where the engine has relaxed SIMD', () => {
  expect(wasmDistance().filter.widths).toEqual(relaxed ? [8, 16] : [16]);
});

/** Rows that codes up to `most` hold exactly, and that reach the largest products of either sign. */
const patterns = (most) => [
  () => most,
  () => -most,
  (c) => (c % 2 ? most : -most),
  (c) => (c % 4 < 2 ? most : -most),
  (c) => (c % 8 < 4 ? -most : most),
  (c) => (c === 0 ? -most : 0),
  ...[1, 2, 3, 4, 5].map(
    (seed) => (c) => (c === 0 ? most : ((c * c * seed + 31 * seed) % (2 * most + 1)) - most),
  ),
];
const COLUMNS = [1, 3, 4, 5, 8, 9, 12, 16, 17, 100, 2049, MAX_TILED_COLUMNS];

function problemOf(filter, cols, largestTarget) {
  const [rows, targets] = [63, largestTarget].map((most) =>
    patterns(most).map((pattern) => Array.from({ length: cols }, (_, c) => pattern(c))),
  );
  const frame = { centre: new Float64Array(cols), unit: 1, normalise: false };
  const words = recordWords(cols, 8);
  const quantised = (matrix, asPanels) => {
    const from = {
      data: Float64Array.from(matrix.flat()),
      offset: 0,
      stride: cols,
      rows: matrix.length,
      cols,
    };
    const out = new Int32Array((asPanels ? PANEL : matrix.length) * words);
    filter.quantise(from, frame, 8, asPanels, out);
    return out;
  };
  const squares = rows.map((a) => targets.map((b) => a.reduce((sum, x, c) => sum + (x - b[c]) ** 2, 0)));
  // What the margins for rounding may move a square by.
  const slack = cols * largestTarget ** 2 * 2 ** -15;
  return {
    rows,
    targets,
    quantised,
    words,
    records: quantised(rows, false),
    panels: quantised(targets, true),
    squares,
    slack,
  };
}

describe.runIf(backend === 'wasm' && relaxed).each([
  ['fused', 127],
  ['paired', 63],
])('%s dot products', (dots, largestTarget) => {
  const kernels = wasmDistance(dots);
  const { filter } = kernels;
  const problem = (cols) => problemOf(filter, cols, largestTarget);

  test.each(COLUMNS)('codes of %i columns reach the largest that multiply exactly', (cols) => {
    const { rows, targets, words, records, panels } = problem(cols);
    const lanes = Int32Array.from(records, (_, at) => panels[(at % words) * PANEL + Math.floor(at / words)]);
    const codes = ({ buffer }) =>
      rows.map((_, i) => String(new Int8Array(buffer, 4 * (i * words + HEADER_WORDS), cols)));
    expect(codes(records)).toEqual(rows.map(String));
    expect(codes(lanes)).toEqual(targets.map(String));
  });

  test.each(COLUMNS)('a scan of %i columns finds just the targets within a limit', (cols) => {
    const { rows, records, panels, squares, slack } = problem(cols);
    // Whole tiles with a lone row after them, and with a tile that is not full.
    for (const slots of [9, rows.length]) {
      for (const target of rows.keys()) {
        for (const margin of [0, -slack]) {
          const wanted = squares.slice(0, slots).map((row) => Math.max(row[target] + margin, 0));
          const [lists, limits] = [
            openLists(filter, records, slots, cols, 8),
            Float64Array.from(wanted, Math.sqrt),
          ];
          lists.scan(panels, rows.length, limits, 0);
          expect(lists.take(limits, 0).map((found) => found.includes(target))).toEqual(
            wanted.map((limit, slot) => squares[slot][target] <= limit),
          );
        }
      }
    }
  });

  test.each(COLUMNS)('gains over %i columns are the true ones', (cols) => {
    const { rows, words, records, panels, squares, slack } = problem(cols);
    const far = cols * (63 + largestTarget) ** 2;
    const [closest, closer] = [new Float64Array(rows.length).fill(far), new Uint16Array(rows.length)];
    const sums = new Float64Array(2 * rows.length);
    filter.gains({ bits: 8, records, words, panel: panels, unit: 1, closest, closer, sums });
    rows.forEach((_, target) => {
      const gain = squares.reduce((sum, row) => sum + far - row[target], 0);
      expect(Math.abs(sums[target] - gain)).toBeLessThan(rows.length * slack);
    });
  });

  test.each(COLUMNS)('points of %i columns get tight bounds on their nearest centroid', (cols) => {
    const { rows, targets, quantised, words, records, squares, slack } = problem(cols);
    const points = firstIndices(rows.length);
    // Half a panel has a loop of its own.
    for (const k of [1, 2, rows.length]) {
      const bounds = {
        labels: new Int32Array(rows.length).fill(-1),
        upper: new Float32Array(PANEL),
        lower: new Float32Array(PANEL),
        before: new Int32Array(rows.length),
        list: new Int32Array(2 * PANEL),
        met: new Float64Array(1),
      };
      const panels = quantised(targets.slice(0, k), true);
      const assignment = kernels.assignment(bounds, {
        centroids: Float64Array.from(targets.flat()),
        order: firstIndices(k),
        groupOf: new Int32Array(k),
        groupSize: PANEL,
        drift: new Float32Array(k + 1),
        unit: 1,
      });
      assignment.byCodes(points.slice(), { bits: 8, words, records, list: points, panels }, false);
      assignment.close();
      squares.forEach((row, point) => {
        const [nearest, second] = row.slice(0, k).sort((a, b) => a - b);
        expect(row[bounds.labels[point]]).toBe(nearest);
        expect(bounds.upper[point] ** 2).toBeGreaterThanOrEqual(nearest);
        expect(bounds.upper[point] ** 2).toBeLessThan(nearest + 2 * slack);
        if (k > 1) expect(Math.abs(bounds.lower[point] ** 2 - second)).toBeLessThan(2 * slack);
      });
    }
  });
});
