import { HIT, PANEL } from '../../../ndarray/src/kernels/constants/distance.js';
import { distanceKernels } from '../../../ndarray/src/kernels/distance.js';
import { firstIndices, LIST_SPARE, recordWords } from '../../../ndarray/src/kernels/distance-contract.js';
import { METRICS } from '../../../ndarray/src/kernels/metrics.js';

// The fewest rows and targets that fill every tile, and as many columns as fit a 32 KB cache.
const ROWS = 12;
const TARGETS = 64;
const ROW_BYTES = 384;

/** The multiply-adds per second of this thread's narrowest tile, with its operands in the first-level cache. */
export function tilePeak(): number {
  const { filter, open } = distanceKernels();
  const bits = filter?.widths[0] ?? 16;
  const cols = (8 * ROW_BYTES) / bits;
  const data = Float32Array.from({ length: TARGETS * cols }, (_, i) => Math.sin(i));
  const rows = { data, offset: 0, stride: cols, rows: TARGETS, cols };
  // The same rows again and again, so that the cost of a call does not count.
  const list = firstIndices(40 * ROWS).map((slot) => slot % ROWS);
  const limits = new Float64Array(list.length).fill(-1);
  const scan = {
    slots: firstIndices(list.length),
    limits,
    firstTarget: 0,
    hits: new Float64Array(HIT * list.length * TARGETS),
  };
  let run = (): number => open(METRICS.sqeuclidean, { from: rows, list }).scan(rows, scan, false);
  if (filter) {
    const [records, panels] = [false, true].map((asPanels) => {
      const words = new Int32Array(TARGETS * recordWords(cols, bits) + PANEL);
      const out = words.subarray(filter.alignment(words));
      filter.quantise(
        rows,
        { centre: new Float64Array(cols).fill(+asPanels), unit: 1, normalise: false },
        bits,
        asPanels,
        out,
      );
      return out;
    });
    const room = 2 * LIST_SPARE;
    const lists = { room, counts: new Int32Array(2 * ROWS), words: new Int32Array(3 * room * ROWS) };
    const opened = filter.open(records, cols, bits, lists);
    run = () => opened.scan(panels, TARGETS, { ...scan, slots: list }, 0).added;
  }
  let best = Infinity;
  for (const end = performance.now() + 300; performance.now() < end; ) {
    const start = performance.now();
    run();
    best = Math.min(best, performance.now() - start);
  }
  return (list.length * TARGETS * cols * 1000) / best;
}
