// The exact distance of listed pairs, compensated row sums and scaled rows, for each class of typed array that kernels read.
import { TERM_ABSOLUTE, TERM_PRODUCT, TERM_SQUARE } from '../src/kernels/constants/distance.js';
import type { Term } from '../src/kernels/metrics.js';

const CLASSES = ['Uint8Array', 'Float32Array', 'Float64Array'];

/** Independent pairs in flight, to hide the latency of each pair's chain of additions. */
const LANES = [0, 1, 2, 3];

const lanes = (line: (lane: number) => string): string => LANES.map(line).join('\n');

/** Only the product's loop also sums each row's squares, `u` and `v`. */
const TERMS: Record<Term, (l: number) => string> = {
  [TERM_SQUARE]: (l) => `s${l} += (x${l} - y${l}) * (x${l} - y${l});`,
  [TERM_ABSOLUTE]: (l) => `s${l} += Math.abs(x${l} - y${l});`,
  [TERM_PRODUCT]: (l) => `s${l} += x${l} * y${l}; u${l} += x${l} * x${l}; v${l} += y${l} * y${l};`,
};

function pairLoop(add: (l: number) => string, first: string, second: string): string {
  return `(formula: Formula, a: ListedRows, b: ListedRows, out: Float64Array): void => {
const x = a.from.data as ${first}, y = b.from.data as ${second}, cols = a.from.cols, last = a.list.length - 1;
for (let i = 0; i <= last; i += ${LANES.length}) {
${lanes((l) => `const i${l} = Math.min(i + ${l}, last), p${l} = a.from.offset + a.list[i${l}] * a.from.stride, q${l} = b.from.offset + b.list[i${l}] * b.from.stride;`)}
${lanes((l) => `let s${l} = 0, u${l} = 0, v${l} = 0;`)}
for (let c = 0; c < cols; c++) {
${lanes((l) => `const x${l} = x[p${l} + c], y${l} = y[q${l} + c]; ${add(l)}`)}
}
${lanes((l) => `out[i${l}] = finishSum(formula, s${l}, u${l}, v${l});`)}
}}`;
}

function sumLoop(type: string): string {
  return `({ from, list }: ListedRows, clusters: Int32Array, sums: Float64Array, factors?: Float64Array): void => {
const x = from.data as ${type}, cols = from.cols;
for (let i = 0; i < list.length; i++) {
  const p = from.offset + list[i] * from.stride, factor = (clusters[i] < 0 ? -1 : 1) * (factors ? factors[list[i]] : 1), q = 3 * cols * Math.max(clusters[i], ~clusters[i]);
  for (let c = 0; c < cols; c++) {
    const term = factor * x[p + c], before = sums[q + c], after = before + term, taken = after - before;
    const dropped = before - (after - taken) + (term - taken);
    sums[q + c] = after;
    if (dropped !== 0) sums[q + 2 * cols + c] += Math.abs((sums[q + cols + c] += dropped));
  }
}}`;
}

function scaleLoop(type: string): string {
  return `({ from, list }: ListedRows, factors: Float64Array, out: Float64Array): void => {
const x = from.data as ${type}, cols = from.cols;
for (let i = 0, q = 0; i < list.length; i++, q += cols) {
  const p = from.offset + list[i] * from.stride, factor = factors[list[i]];
  for (let c = 0; c < cols; c++) out[q + c] = factor * x[p + c];
}}`;
}

export default function generate(): string {
  const table = (add: (l: number) => string): string =>
    `[${CLASSES.map((a) => `[${CLASSES.map((b) => pairLoop(add, a, b))}]`)}]`;
  return `import type { ListedRows } from '../kernels/distance-contract.js';
import { finishSum, type Formula } from '../kernels/metrics.js';

/** pairLoops[term][class of a][class of b], in the order uint8, float32, float64 */
export const pairLoops = [${Object.values(TERMS).map(table)}];

/** sumLoops[class of the rows] */
export const sumLoops = [${CLASSES.map(sumLoop)}];

/** scaleLoops[class of the rows] */
export const scaleLoops = [${CLASSES.map(scaleLoop)}];`;
}
